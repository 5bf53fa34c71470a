#include "unitroot/idiosyncratic.hpp"

#include <algorithm>
#include <cmath>

#include "panel/conventions.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"
#include "unitroot/factor_test.hpp"

namespace panelroots {

namespace {

/// As the R package PANICr has it: Bartlett at Andrews's bandwidth, without prewhitening, and with
/// the last error left out of the autocovariances.
double panicr_long_run(const VectorRef& u) {
  const Index n = u.size();
  const double a = dot(u.head(n - 1), u.tail(n - 1)) / sum_of_squares(u.head(n - 1));
  const double m = std::ceil(1.1447 * std::cbrt(4 * a * a * n / ((1 - a * a) * (1 - a * a))));
  double sum = sum_of_squares(u);
  for (Index j = 1; j <= m && j < n - 1; ++j)
    sum += 2 * (1 - j / (m + 1)) * dot(u.head(n - 1 - j), u.segment(j, n - 1 - j));
  return sum / n;
}

}  // namespace

Variable balanced_variable(const Matrix& values) {
  return {view_of(values), std::make_shared<Coverage>(values.rows(), values.cols())};
}

std::vector<double> pooled_idiosyncratic(const Matrix& e, const Options& options,
                                         const Execution& execution) {
  const bool panicr = conventions_of(options.compat).panicr_pooling;
  const PooledAutoregression pooled(e);
  const Nuisance nuisance(pooled.residuals, options.long_run, execution);
  Vector long_run = nuisance.long_run_variances;
  for (Index i = 0; panicr && i < e.cols(); ++i)
    long_run[i] = panicr_long_run(pooled.residuals.col(i));
  const double n = static_cast<double>(e.cols()), t = e.rows() - (panicr ? 0.0 : 1.0);
  const double b = pooled.lagged_ss;
  const double spread = e.bottomRows(e.rows() - panicr).squaredNorm() / (n * t * t);
  const double s = nuisance.variance, w = long_run.mean(), f = long_run.squaredNorm() / n;
  if (common_trend(options) == Trend::linear) {
    const double g = pooled.cross / b + 3 * s / (w * t);
    return {std::sqrt(n) * t * g * w * w / (s * std::sqrt(7.2 * f)),
            g * w / s * std::sqrt(5 * b * w / (6 * f)), (spread - w / 6) * std::sqrt(45 * n / f)};
  }
  const double g = (pooled.cross - n * t * (w - s) / 2) / b;
  return {std::sqrt(n) * t * g * w / std::sqrt(2 * f), g * std::sqrt(b * w / f),
          (spread - w / 2) * std::sqrt(3 * n / f)};
}

void report_factor_tests(Outcome& outcome, const Matrix& common, const Options& options,
                         const Context& context) {
  Grid table(common.cols(), 3);
  Options chosen;
  chosen.trend = {common_trend(options) == Trend::linear ? Trend::linear : Trend::constant};
  if (options.lag_rule != LagRule::fixed) chosen.lag_rule = options.lag_rule;
  chosen.max_lags = options.max_lags;
  if (options.lag_rule == LagRule::fixed && options.lags.size() == 1)
    chosen = with_lags(chosen, options.lags);
  try {
    for (Index f = 0; f < common.cols(); ++f) {
      const Matrix factor = common.col(f);
      const UnitResults result =
          test_units(balanced_variable(factor), chosen, UnitTest::adf, context);
      table(f, 0) = result.statistics[0];
      table(f, 1) =
          UnitCurves(chosen, UnitTest::adf).of(0, result.adf.fits[0].rows).pvalue(table(f, 0));
      table(f, 2) = result.adf.fits[0].lags;
    }
    outcome.tables.emplace_back("factor_tests", std::move(table));
  } catch (const DataError& error) {
    outcome.notes.push_back("The factors were not tested: one " + error.problems[0].reason + ".");
  }
}

}  // namespace panelroots
