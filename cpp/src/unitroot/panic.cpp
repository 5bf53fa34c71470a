// PANIC: Bai and Ng (2004, 2010). Factors are estimated from differences and cumulated.
#include "regression/series.hpp"
#include "unitroot/common_trends.hpp"
#include "unitroot/each_unit.hpp"
#include "unitroot/factor_test.hpp"
#include "unitroot/idiosyncratic.hpp"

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
    const UnitTest distribution = trending() ? UnitTest::bridge : UnitTest::adf;
    const UnitResults results = test_units(balanced_variable(e), plain, UnitTest::adf, context);
    UnitCurves curves(plain, distribution, true);  // Pe is defined on the limit distributions
    double logs = 0;
    for (Index i = 0; i < e.cols(); ++i) {
      logs += normal_log_cdf(curves.of(i, results.adf.fits[i].rows).probit(results.statistics[i]));
    }
    Outcome outcome;
    outcome.values = pooled_idiosyncratic(e, options(), context.execution);
    outcome.values.insert(outcome.values.begin(), (-logs - n) / std::sqrt(n));
    outcome.unit_values = results.statistics;
    if (!context.detailed) return outcome;

    report_unit_tests(outcome, results, plain, distribution, true);
    const Matrix common = cumulated(product(changes, loadings)) * (scale / std::sqrt(n));
    outcome.tables = {{"factors", to_grid(common)},
                      {"loadings", to_grid(loadings * std::sqrt(n))},
                      {"idiosyncratic", to_grid(e * scale)}};
    outcome.details = {
        {"factor_share", 1 - defactored(changes, loadings).squaredNorm() / changes.squaredNorm()}};
    report_factor_tests(outcome, common, options(), context);
    report_common_trends(outcome, common, trending() ? 2 : 1, e.cols(), context.execution);
    return outcome;
  }
};

}  // namespace

StatisticPtr panic(const Options& options, const Factors& factors) {
  return std::make_shared<Panic>(options, factors);
}

}  // namespace panelroots
