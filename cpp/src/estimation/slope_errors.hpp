// How far the panel's FMOLS or DOLS slopes may lie from the truth. docs/methods.md has the steps.
#pragma once

#include "cointegration/system.hpp"
#include "panelroots/estimation.hpp"

namespace panelroots {

/// Fills Estimate::errors and cautions. The estimate is the sum of weights[i] times unit i's
/// slopes.
void add_slope_errors(Estimate& estimate, const Sample& sample, const Options& options,
                      std::vector<Matrix> weights, const Execution& execution);

}  // namespace panelroots
