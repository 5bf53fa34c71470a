#include "statistic/unit_table.hpp"

#include <algorithm>

namespace panelroots {

void report_fits(Outcome& outcome, const std::vector<UnitFit>& fits) {
  const auto add = [&](const char* name, auto value) {
    outcome.units.emplace_back(name, by_unit(fits.size(), [&](Index i) { return value(fits[i]); }));
  };
  outcome.units.emplace_back("statistic", statistics_of(fits));
  add("lags", [](const UnitFit& fit) { return fit.lags; });
  add("nobs", [](const UnitFit& fit) { return fit.rows; });
  if (fits[0].serial_lags == 0) return;
  add("serial_lm", [](const UnitFit& fit) { return fit.serial_lm; });
  add("serial_pvalue", [](const UnitFit& fit) {  // chi-square with 2 or 3 degrees of freedom
    const double x = std::max(fit.serial_lm, 0.0), tail = std::exp(-0.5 * x), root = std::sqrt(x);
    return fit.serial_lags == 2 ? tail : 2 * normal_cdf(-root) + 0.79788456080286536 * root * tail;
  });
}

void report_roots(Outcome& outcome, const std::vector<UnitFit>& fits) {
  outcome.units.emplace_back("root",
                             by_unit(fits.size(), [&](Index i) { return 1 + fits[i].slope; }));
}

std::vector<Index> flagged_units(const std::vector<char>& flags) {
  std::vector<Index> units;
  for (std::size_t i = 0; i < flags.size(); ++i) {
    if (flags[i]) units.push_back(static_cast<Index>(i));
  }
  return units;
}

}  // namespace panelroots
