// Whether y corrects towards the levels of other variables, and not only towards its own mean.
#pragma once

#include "panelroots/options.hpp"

namespace panelroots {

/// The mean over units of the Wald statistic of x(-1), in a regression of dy on y(-1), on dx and on
/// a lag of both changes. It is about chi-square where y is stationary by itself, and grows with T
/// where y and x are cointegrated. Units that cannot be fitted are passed over; with none, it is 0.
double level_effect(const Sample& sample, Trend trend);

}  // namespace panelroots
