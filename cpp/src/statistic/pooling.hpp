// From the units to the panel.
#pragma once

#include "statistic/statistic.hpp"

namespace panelroots {

/// The column sums of rows [first, last) of `terms`.
std::vector<double> sum_terms(const Grid& terms, Index first, Index last);

double mean_of(const std::vector<double>& values);

/// Throws OptionError if the trend differs between units.
Trend common_trend(const Options& options);

/// The values that the engine ranks: the pivots if there are any, else the values.
inline const std::vector<double>& compared_values(const Outcome& outcome) {
  return outcome.pivots.empty() ? outcome.values : outcome.pivots;
}

}  // namespace panelroots
