// Long-run variances in packs: regression/long_run.hpp for replications.
#pragma once

#include "packed/draws.hpp"
#include "panelroots/options.hpp"

namespace panelroots {

/// Packs need a bandwidth that is the same in every replication.
inline bool fixed_bandwidth(const LongRun& spec) {
  return spec.bandwidth == Bandwidth::standard || spec.bandwidth == Bandwidth::fixed;
}
inline double fixed_lags(const LongRun& spec, double standard) {
  return spec.bandwidth == Bandwidth::fixed ? spec.lags : standard;
}

/// Writes `values` less their fit on `terms` deterministics to `out`, on `rows`. Loses the lanes in
/// which too little is left. Uses the unit's regression.
void detrend(UnitDraw& unit, const Pack* values, const Rows& rows, int terms, Pack* out);

/// The sum of a[t] b[t] over `rows`.
Pack sum_of_products(const Pack* a, const Pack* b, const Rows& rows);
/// The sum of squared partial sums over `rows`.
Pack partial_sum_squares(const Pack* values, const Rows& rows);

/// Writes the two-sided long-run covariance of the unit's spare series [first, first + count) on
/// `rows`, times the number of rows, to `out`: the lower triangle, row by row. It overwrites what
/// they hold outside `rows`, and the `count` spare series after them.
void long_run_sums(UnitDraw& unit, std::size_t first, int count, const Rows& rows, Kernel kernel,
                   double lags, Pack* out);
/// The same for one series. Loses the lanes in which it is not positive.
Pack long_run_sum(UnitDraw& unit, std::size_t slot, const Rows& rows, Kernel kernel, double lags);

}  // namespace panelroots
