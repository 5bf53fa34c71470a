// What PANIC and PANICCA do once they have split a panel into factors and the rest.
#pragma once

#include "panel/conventions.hpp"
#include "unitroot/factor_test.hpp"

namespace panelroots {

/// Variable `v`'s changes, on the panel's one scale, and less their mean if `centre`. Entry t is
/// that of period t + 1.
template <class Real>
Series<Real> scaled_changes(Unit<Real>& unit, std::size_t v, bool centre) {
  const Series<Real> changes = detrended(differences(unit.series(v)).lagged(-1), centre);
  return Sum(changes, unit.relative_scale(v)).series();
}

/// The tests of each unit's cumulated residuals, and Bai and Ng's (2010) pooled ones.
template <class Real>
class Idiosyncratic {
 public:
  /// Cumulates `changes` in place.
  Idiosyncratic(Panel<Real>& panel, Columns<Real>& changes, const Options& options, bool detailed);

  /// Pa, Pb and PMSB.
  std::vector<double> pooled(Lane lane) const;

  const Coverage coverage;
  UnitTests<Real> tests;

 private:
  bool trending_, panicr_;
  ErrorVariances<Real> variances_;
  Real lagged_ss_, cross_, squares_;
};

/// Adds the table "factor_tests", an ADF test of each column: rows of (statistic, p-value, lags).
void report_factor_tests(Outcome& outcome, const Matrix& common, const Options& options,
                         const Context& context);

}  // namespace panelroots
