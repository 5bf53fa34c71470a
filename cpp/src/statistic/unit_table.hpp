// The table of units that every panel test reports.
#pragma once

#include "regression/regression.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// One value a unit.
template <class Value>
std::vector<double> by_unit(std::size_t units, Value value) {
  std::vector<double> column(units);
  for (std::size_t i = 0; i < units; ++i)
    column[i] = static_cast<double>(value(static_cast<Index>(i)));
  return column;
}

inline std::vector<double> statistics_of(const std::vector<UnitFit>& fits) {
  return by_unit(fits.size(), [&](Index i) { return fits[i].statistic; });
}

/// Adds the columns statistic, lags and nobs and, if the fits have it, the serial-correlation test.
void report_fits(Outcome& outcome, const std::vector<UnitFit>& fits);

/// Adds the column root: the sum of the autoregressive coefficients of the level.
void report_roots(Outcome& outcome, const std::vector<UnitFit>& fits);

/// The positions of the non-zero flags.
std::vector<Index> flagged_units(const std::vector<char>& flags);

}  // namespace panelroots
