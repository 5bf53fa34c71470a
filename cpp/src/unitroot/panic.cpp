// PANIC: Bai and Ng (2004, 2010). Factors are estimated from differences and cumulated.
#include "regression/series.hpp"
#include "unitroot/common_trends.hpp"
#include "unitroot/idiosyncratic.hpp"

namespace panelroots {

namespace {

class Panic final : public Formula<Panic, FactorTest> {
 public:
  Panic(const Options& options, const Factors& factors)
      : Formula(options, factors, "panic", {{"pe", Tail::upper}, {"pa"}, {"pb"}, {"pmsb"}}) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Removed removed = factors_of(panel.sample, context);
    Columns<Real> e(panel.periods() - 1, panel.units());
    panel.for_each_unit(
        [&](Unit<Real>& unit) { e.store(unit.index, scaled_changes(unit, 0, trending())); });
    const double total = context.detailed ? e.matrix().squaredNorm() : 0;
    const Columns<Real> loadings = principal_loadings(panel, e, removed.count, removed.near());
    const Columns<Real> factors = defactor(panel, e, loadings);
    const Idiosyncratic<Real> rest(panel, e, options(), context.detailed);

    const Options plain = without_trend(options());
    const UnitTest like = trending() ? UnitTest::bridge : UnitTest::adf;
    const QuantileCurve curve = UnitCurves(plain, like, true).of(0, 0);  // Pe takes the limit's
    finish_lanes(panel, context, [&](Lane lane) {
      const double n = static_cast<double>(panel.units()), scale = panel.largest_scale(0);
      Outcome outcome;
      outcome.unit_values = statistics_of(rest.tests.fits[lane]);
      double logs = 0;
      for (const double t : outcome.unit_values) logs += normal_log_cdf(curve.probit(t));
      outcome.values = rest.pooled(lane);
      outcome.values.insert(outcome.values.begin(), (-logs - n) / std::sqrt(n));
      if (!context.detailed) return outcome;

      rest.tests.report(outcome, lane, like, true);
      const Matrix common = cumulated(factors.matrix()) * (scale / std::sqrt(n));
      outcome.tables = {{"factors", to_grid(common)},
                        {"idiosyncratic", to_grid(e.matrix() * scale)}};
      outcome.details = {{"factor_share", factors.matrix().squaredNorm() / total}};
      report_factor_tests(outcome, common, options(), context);
      report_common_trends(outcome, common, trending() ? 2 : 1, panel.units(), context.execution);
      report_factors(outcome, removed, loadings.matrix());
      return outcome;
    });
  }
};

}  // namespace

StatisticPtr panic(const Options& options, const Factors& factors) {
  return std::make_shared<Panic>(options, factors);
}

}  // namespace panelroots
