// PANIC: Bai and Ng (2004, 2010). Factors are estimated from differences and cumulated.
#include "regression/series.hpp"
#include "unitroot/common_trends.hpp"
#include "unitroot/each_unit.hpp"
#include "unitroot/factor_test.hpp"

namespace panelroots {

namespace {

class Panic final : public FactorTest {
 public:
  Panic(const Options& options, const Factors& factors)
      : FactorTest(options, factors, "panic", {{"pe", Tail::upper}, {"pa"}, {"pb"}, {"pmsb"}}) {}

 private:
  Outcome test(Matrix levels, int factors, double scale, const Context& context) const override {
    const Matrix changes = panel_differences(levels, trending());
    const Matrix loadings = principal_loadings(changes, factors, context.execution);
    const Matrix e = cumulated(defactored(changes, loadings));
    const double n = static_cast<double>(e.cols());

    const Options plain = without_trend(options());
    const UnitTest law = trending() ? UnitTest::bridge : UnitTest::adf;
    const UnitResults results = test_units(balanced_variable(e), plain, UnitTest::adf, context);
    UnitCurves curves(plain, law, true);  // Pe is defined on the limit laws
    double logs = 0;
    for (Index i = 0; i < e.cols(); ++i) {
      logs += normal_log_cdf(curves.of(i, results.adf.fits[i].rows).probit(results.statistics[i]));
    }
    Outcome outcome;
    outcome.values = pooled_statistics(e, context.execution);
    outcome.values.insert(outcome.values.begin(), (-logs - n) / std::sqrt(n));
    outcome.unit_values = results.statistics;
    if (!context.detailed) return outcome;

    report_unit_tests(outcome, results, plain, law, true);
    const Matrix common = cumulated(product(changes, loadings)) * (scale / std::sqrt(n));
    outcome.tables = {{"factors", to_grid(common)},
                      {"loadings", to_grid(loadings * std::sqrt(n))},
                      {"idiosyncratic", to_grid(e * scale)}};
    outcome.details = {
        {"factor_share", 1 - defactored(changes, loadings).squaredNorm() / changes.squaredNorm()}};
    report_factors(outcome, common, context);
    report_common_trends(outcome, common, trending() ? 2 : 1, e.cols(), context.execution);
    return outcome;
  }

  static Variable balanced_variable(const Matrix& values) {
    return {view_of(values), std::make_shared<Coverage>(values.rows(), values.cols())};
  }

  /// Pa, Pb and PMSB.
  std::vector<double> pooled_statistics(const Matrix& e, const Execution& execution) const {
    const PooledAutoregression pooled(e);
    const Nuisance nuisance(pooled.residuals, options().long_run, execution);
    const double n = static_cast<double>(e.cols()), t = e.rows() - 1.0, b = pooled.lagged_ss;
    const double s = nuisance.variance, w = nuisance.long_run, f = nuisance.fourth;
    const double spread = e.squaredNorm() / (n * t * t);
    if (trending()) {
      const double g = pooled.cross / b + 3 * s / (w * t);
      return {std::sqrt(n) * t * g * w * w / (s * std::sqrt(7.2 * f)),
              g * w / s * std::sqrt(5 * b * w / (6 * f)), (spread - w / 6) * std::sqrt(45 * n / f)};
    }
    const double g = (pooled.cross - n * t * nuisance.one_sided) / b;
    return {std::sqrt(n) * t * g * w / std::sqrt(2 * f), g * std::sqrt(b * w / f),
            (spread - w / 2) * std::sqrt(3 * n / f)};
  }

  /// An ADF test of each factor: rows of (statistic, p-value, lags).
  void report_factors(Outcome& outcome, const Matrix& common, const Context& context) const {
    Grid table(common.cols(), 3);
    Options chosen;
    chosen.trend = {trending() ? Trend::linear : Trend::constant};
    if (options().lag_rule != LagRule::fixed) chosen.lag_rule = options().lag_rule;
    chosen.max_lags = options().max_lags;
    if (options().lag_rule == LagRule::fixed && options().lags.size() == 1)
      chosen = with_lags(chosen, options().lags);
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
};

}  // namespace

StatisticPtr panic(const Options& options, const Factors& factors) {
  return std::make_shared<Panic>(options, factors);
}

}  // namespace panelroots
