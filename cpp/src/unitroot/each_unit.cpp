#include "unitroot/each_unit.hpp"

#include <algorithm>

#include "panel/conventions.hpp"
#include "panel/trends.hpp"
#include "regression/long_run.hpp"

namespace panelroots {

namespace {

constexpr double kFivePercentProbit = -1.6448536269514722;

/// A balanced series less the line through its ends, as if it had started from 0 a period before.
template <class Real>
Series<Real> bridged(const Series<Real>& y) {
  const int n = y.rows.count();
  const Real slope = y[n - 1] / n;
  return Sum(y).plus({y.space->deterministic(1, 0), y.rows, y.space}, -slope).plus(-slope).series();
}

/// Phillips and Perron's (1988) Z(t).
template <class Real>
Real phillips_perron(const Fit<Real>& fit, const Real& long_run) {
  const Real variance = fit.rss / fit.rows;
  return square_root(variance / long_run) * fit.t_ratio() -
         0.5 * (long_run - variance) * fit.rows / square_root(long_run) / square_root(fit.level_ss);
}

}  // namespace

template <class Real>
UnitTests<Real>::UnitTests(const Panel<Real>& panel, const Coverage& coverage,
                           const Options& options, UnitTest test, bool detailed)
    : fits(panel),
      test_(test),
      detailed_(detailed),
      options_(options),
      regression_(test == UnitTest::adf               ? options
                  : test == UnitTest::phillips_perron ? with_lags(options, {0})
                                                      : without_trend(options)),
      plan_(coverage, regression_) {}

template <class Real>
UnitTests<Real>::UnitTests(Panel<Real>& panel, const Options& options, UnitTest test, bool detailed)
    : UnitTests(panel, panel.coverage(), options, test, detailed) {
  const bool in_blocks = !kSingle<Real> && test == UnitTest::adf && !options.reference_solver;
  if (in_blocks) run_blocks(panel);
  panel.for_each_unit([&](Unit<Real>& unit) {
    if (!in_blocks || fits[{}][unit.index].rows == 0) run(unit, series_of(unit));
  });
}

/// Fits eight neighbours at once where they have the same regression on the same rows.
template <class Real>
void UnitTests<Real>::run_blocks(const Panel<Real>& panel) {
  const auto alike = [&](Index i, Index j) {
    const auto a = panel.coverage().runs(i), b = panel.coverage().runs(j);
    return plan_.lags[i] == plan_.lags[j] && options_.trend_of(i) == options_.trend_of(j) &&
           std::equal(a.first, a.last, b.first, b.last,
                      [](Run p, Run q) { return p.begin == q.begin && p.end == q.end; });
  };
  const bool over_rows = conventions_of(options_.compat).variance_over_rows;
  DataPanel<Block>(panel.sample, panel.execution).for_each_unit([&](Unit<Block>& block) {
    const Index i = block.index, end = i + kLaneCount<Block>;
    if (i % kLaneCount<Block> != 0 || end > panel.units()) return;
    for (Index j = i + 1; j < end; ++j) {
      if (!alike(i, j)) return;
    }
    block.lost = 0;
    const Fit<Block> all = fit(block.series(0, options_.terms_of(i) == 0), i);
    const Block t = all.t_ratio(over_rows);
    for_each_lane<Block>([&](Lane lane) {
      if ((block.lost >> lane.index & 1) == 0) fits[{}][i + lane.index] = all.of(lane, t);
    });
  });
}

template <class Real>
template <class Number>
Fit<Number> UnitTests<Real>::fit(const Series<Number>& y, Index unit,
                                 Series<Number>* residuals) const {
  const int terms = regression_.terms_of(unit);
  Adf<Number> adf(y, terms, plan_.lags[unit]);
  if (detailed_) adf.with_serial_test(drift_of(y, terms));
  const Fit<Number> found =
      adf.estimate(adf.add_level().complete().choose(regression_), residuals != nullptr);
  if (residuals) *residuals = adf.residuals(found.coefficients);
  return found;
}

template <class Real>
Fit<Real> UnitTests<Real>::run(Unit<Real>& unit, const Series<Real>& y) {
  const Index i = unit.index;
  const bool corrected = test_ == UnitTest::phillips_perron;
  Series<Real> e = y;
  const Fit<Real> found = fit(test_ == UnitTest::bridge   ? bridged(y)
                              : test_ == UnitTest::df_gls ? gls_detrended(y, options_.terms_of(i))
                                                          : y,
                              i, corrected ? &e : nullptr);
  const Real t = corrected ? phillips_perron(found, long_run_variance(e, options_.long_run))
                           : found.t_ratio(conventions_of(options_.compat).variance_over_rows);
  const double scale = unit.scale();
  fits.set(i, [&](Lane lane) { return found.of(lane, t, scale); });
  return found;
}

UnitCurves::UnitCurves(const Options& options, UnitTest test, bool limit)
    : options_(options),
      test_(test),
      limit_(limit || conventions_of(options.compat).limit_unit_pvalues) {}

const QuantileCurve& UnitCurves::of(Index unit, int rows) {
  const Trend trend = options_.trend_of(unit);
  if (limit_) rows = 0;
  const Index key = kTrendKinds * Index{rows} + entry_of(trend);
  auto found = curves_.find(key);
  if (found == curves_.end()) {
    UnitRootDistribution distribution = test_ == UnitTest::bridge
                                            ? UnitRootDistribution::bridge
                                            : dickey_fuller_distribution(trend);
    if (test_ == UnitTest::df_gls && trend != Trend::none) {
      distribution = trend == Trend::constant ? UnitRootDistribution::gls_constant
                                              : UnitRootDistribution::gls_linear;
    }
    found = curves_.emplace(key, unit_root_curve(distribution, rows)).first;
  }
  return found->second;
}

template <class Real>
Outcome UnitTests<Real>::probits(Lane lane) const {
  UnitCurves curves(options_, test_);
  Outcome outcome;
  outcome.unit_statistics = by_unit(fits[lane].size(), [&](Index i) {
    return curves.of(i, fits[lane][i].rows).probit(fits[lane][i].statistic);
  });
  return outcome;
}

template <class Real>
void UnitTests<Real>::report(Outcome& outcome, Lane lane, std::optional<UnitTest> like,
                             bool limit) const {
  const std::vector<UnitFit>& own = fits[lane];
  report_fits(outcome, own);
  report_roots(outcome, own);
  outcome.capped = plan_.capped;
  UnitCurves curves(options_, like.value_or(test_), limit);
  std::vector<double> pvalues(own.size()), critical_values(own.size());
  outcome.unit_statistics.resize(own.size());
  const QuantileCurve* before = nullptr;
  for (std::size_t i = 0; i < own.size(); ++i) {
    const QuantileCurve& curve = curves.of(static_cast<Index>(i), own[i].rows);
    outcome.unit_statistics[i] = curve.probit(own[i].statistic);
    pvalues[i] = probability_of(outcome.unit_statistics[i]);
    critical_values[i] =
        &curve == before ? critical_values[i - 1] : curve.from_probit(kFivePercentProbit);
    before = &curve;
  }
  outcome.units.emplace_back("pvalue", std::move(pvalues));
  outcome.units.emplace_back("critical_5", std::move(critical_values));
}

template class UnitTests<double>;
template class UnitTests<Pack>;

double truncated(double t, Trend trend) {
  constexpr double kBounds[3][2] = {{-6.12, 4.16}, {-6.19, 2.61}, {-6.42, 1.70}};
  return std::clamp(t, kBounds[entry_of(trend)][0], kBounds[entry_of(trend)][1]);
}

}  // namespace panelroots
