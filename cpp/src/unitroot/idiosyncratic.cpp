#include "unitroot/idiosyncratic.hpp"

namespace panelroots {

namespace {

/// As the R package PANICr has it: Bartlett at Andrews's bandwidth, without prewhitening, and with
/// the last error left out of the autocovariances.
template <class Real>
Real panicr_long_run(const Series<Real>& u) {
  const int n = u.rows.count();
  const Series<Real> before = u.on(u.rows.needing(0, 1));
  const Real m = lanewise(
      [&](double a) {
        return std::ceil(1.1447 * std::cbrt(4 * a * a * n / ((1 - a * a) * (1 - a * a))));
      },
      dot(before, u.lagged(-1)) / sum_of_squares(before));
  return (long_run_variance(before, Kernel::bartlett, m) * (n - 1) + u[n - 1] * u[n - 1]) / n;
}

}  // namespace

template <class Real>
Idiosyncratic<Real>::Idiosyncratic(Panel<Real>& panel, Columns<Real>& e, const Options& options,
                                   bool detailed)
    : coverage(e.periods(), e.units()),
      tests(panel, coverage, without_trend(options), UnitTest::adf, detailed),
      trending_(common_trend(options) == Trend::linear),
      panicr_(conventions_of(options.compat).panicr_pooling),
      variances_(panel) {
  squares_ = panel.sum_units(1, [&](Unit<Real>& unit, Real* sum) {
    const Series<Real> levels = cumulated(e.of(unit));
    tests.run(unit, levels);
    e.store(unit.index, levels);
    *sum += sum_of_squares(levels.on(levels.rows.needing(panicr_)));
  })[0];
  const PooledAutoregression<Real> pooled(panel, e);
  lagged_ss_ = pooled.lagged_ss, cross_ = pooled.cross;
  panel.for_each_unit([&](Unit<Real>& unit) {
    const Series<Real> errors = pooled.residuals(e.of(unit));
    variances_.measure(unit.index, errors, options.long_run);
    if (panicr_) variances_.long_run.store(unit.index, panicr_long_run(errors));
  });
}

template <class Real>
std::vector<double> Idiosyncratic<Real>::pooled(Lane lane) const {
  const double n = static_cast<double>(coverage.units()),
               t = coverage.periods() - (panicr_ ? 0.0 : 1.0);
  const double b = lane(lagged_ss_), spread = lane(squares_) / (n * t * t);
  const auto [s, w, f] = variances_.means(lane);
  if (trending_) {
    const double g = lane(cross_) / b + 3 * s / (w * t);
    return {std::sqrt(n) * t * g * w * w / (s * std::sqrt(7.2 * f)),
            g * w / s * std::sqrt(5 * b * w / (6 * f)), (spread - w / 6) * std::sqrt(45 * n / f)};
  }
  const double g = (lane(cross_) - n * t * (w - s) / 2) / b;
  return {std::sqrt(n) * t * g * w / std::sqrt(2 * f), g * std::sqrt(b * w / f),
          (spread - w / 2) * std::sqrt(3 * n / f)};
}

template class Idiosyncratic<double>;
template class Idiosyncratic<Pack>;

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
      const Sample sample(view_of(factor));
      DataPanel<double> panel(sample, context.execution);
      const UnitFit fit = UnitTests<double>(panel, chosen, UnitTest::adf, false).fits[{}][0];
      table(f, 0) = fit.statistic;
      table(f, 1) = UnitCurves(chosen, UnitTest::adf).of(0, fit.rows).pvalue(fit.statistic);
      table(f, 2) = fit.lags;
    }
    outcome.tables.emplace_back("factor_tests", std::move(table));
  } catch (const DataError& error) {
    outcome.notes.push_back("The factors were not tested: one " + error.problems[0].reason + ".");
  }
}

}  // namespace panelroots
