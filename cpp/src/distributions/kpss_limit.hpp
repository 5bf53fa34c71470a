// The limit distribution of the KPSS statistic, a weighted sum of chi-squares.
#pragma once

namespace panelroots {

/// The probability of a larger value, around a mean or, if `sloped`, around a line.
double kpss_limit_sf(double statistic, bool sloped);

}  // namespace panelroots
