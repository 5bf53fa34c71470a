#include "unitroot/each_unit.hpp"

#include <algorithm>

#include "panel/conventions.hpp"
#include "panel/trends.hpp"
#include "regression/long_run.hpp"
#include "regression/series.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

constexpr double kFivePercentProbit = -1.6448536269514722;

/// A balanced series less the line through its ends, as if it had started from 0 a period before.
Vector bridged(const Vector& y) {
  const Index n = y.size();
  return y - Vector::LinSpaced(n, y[n - 1] / n, y[n - 1]);
}

/// Phillips and Perron's (1988) Z(t).
double phillips_perron(const UnitFit& fit, double long_run) {
  const double variance = fit.rss / fit.rows;
  return std::sqrt(variance / long_run) * t_ratio(fit) -
         0.5 * (long_run - variance) * fit.rows / std::sqrt(long_run) / std::sqrt(fit.level_ss);
}

}  // namespace

Vector gls_detrended(const Vector& y, int terms) {
  if (terms == 0) return y;
  const double root = 1 - (terms == 1 ? 7.0 : 13.5) / observed_count(y);
  double cc = 0, ct = 0, tt = 0, cy = 0, ty = 0;
  Index first = -1, before = -1;
  for (Index t = 0; t < y.size(); ++t) {
    if (std::isnan(y[t])) continue;
    if (first < 0) first = t;
    const Index steps = t - before;
    const double decay = before < 0 ? 0.0 : steps == 1 ? root : std::pow(root, steps);
    const double weight = before < 0 ? 1.0 : 1.0 / steps;
    const double c = 1 - decay, time = (t - first + 1) - decay * (before - first + 1);
    const double value = before < 0 ? y[t] : y[t] - decay * y[before];
    cc += weight * c * c;
    ct += weight * c * time;
    tt += weight * time * time;
    cy += weight * c * value;
    ty += weight * time * value;
    before = t;
  }
  const double slope = terms == 1 ? 0.0 : (cc * ty - ct * cy) / (cc * tt - ct * ct);
  const double level = (cy - slope * ct) / cc;
  Vector e(y.size());
  for (Index t = 0; t < y.size(); ++t) e[t] = y[t] - level - slope * (t - first + 1);
  return e;
}

void find_statistics(UnitResults& results, const Options& options, UnitTest test) {
  const std::vector<UnitFit>& fits = results.adf.fits;
  const bool over_rows = conventions_of(options.compat).variance_over_rows;
  results.statistics = by_unit(fits.size(), [&](Index i) {
    return test == UnitTest::phillips_perron ? phillips_perron(fits[i], results.long_run[i])
                                             : t_ratio(fits[i], over_rows);
  });
}

UnitResults test_units(const Variable& y, const Options& options, UnitTest test,
                       const Context& context, AdfRequest request) {
  const Execution& execution = context.execution;
  request.serial_test = context.detailed;
  UnitResults results;
  if (test == UnitTest::phillips_perron) {
    request.residuals = true;
    results.adf = fit_adf(y, with_lags(options, {0}), request, execution);
    results.long_run.resize(y.units());
    for_each_unit(y.units(), y.periods(), execution, [&](Index i) {
      results.long_run[i] = long_run_variance(results.adf.residuals.col(i), options.long_run);
    });
  } else if (test == UnitTest::adf) {
    results.adf = fit_adf(y, options, request, execution);
  } else {
    Matrix values(y.periods(), y.units());
    for_each_unit(y.units(), y.periods(), execution, [&](Index i) {
      const int terms = options.terms_of(i);
      values.col(i) = test == UnitTest::bridge ? bridged(series_of(y, i))
                                               : gls_detrended(series_of(y, i, terms > 0), terms);
    });
    results.adf =
        fit_adf({view_of(values), y.coverage}, without_trend(options), request, execution);
  }
  find_statistics(results, options, test);
  return results;
}

UnitCurves::UnitCurves(const Options& options, UnitTest test, bool limit)
    : options_(options),
      test_(test),
      limit_(limit || conventions_of(options.compat).limit_unit_pvalues) {}

const QuantileCurve& UnitCurves::of(Index unit, int rows) {
  const Trend trend = options_.trend_of(unit);
  if (limit_) rows = 0;
  const Index key = kTrendKinds * Index{rows} + entry_of(trend);
  if (key == last_key_) return *last_;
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
  last_key_ = key;
  last_ = &found->second;
  return *last_;
}

Outcome unit_probits(const UnitResults& results, const Options& options, UnitTest test) {
  UnitCurves curves(options, test);
  Outcome outcome;
  outcome.unit_statistics = by_unit(results.statistics.size(), [&](Index i) {
    return curves.of(i, results.adf.fits[i].rows).probit(results.statistics[i]);
  });
  return outcome;
}

void report_unit_tests(Outcome& outcome, const UnitResults& results, const Options& options,
                       UnitTest test, bool limit) {
  const std::vector<UnitFit>& fits = results.adf.fits;
  report_fits(outcome, results.statistics, fits);
  report_roots(outcome, fits);
  outcome.capped = results.adf.capped;
  UnitCurves curves(options, test, limit);
  std::vector<double> pvalues(fits.size()), critical_values(fits.size());
  outcome.unit_statistics.resize(fits.size());
  const QuantileCurve* before = nullptr;
  for (std::size_t i = 0; i < fits.size(); ++i) {
    const QuantileCurve& curve = curves.of(static_cast<Index>(i), fits[i].rows);
    outcome.unit_statistics[i] = curve.probit(results.statistics[i]);
    pvalues[i] = probability_of(outcome.unit_statistics[i]);
    critical_values[i] =
        &curve == before ? critical_values[i - 1] : curve.from_probit(kFivePercentProbit);
    before = &curve;
  }
  outcome.units.emplace_back("pvalue", std::move(pvalues));
  outcome.units.emplace_back("critical_5", std::move(critical_values));
}

double truncated(double t, Trend trend) {
  constexpr double kBounds[3][2] = {{-6.12, 4.16}, {-6.19, 2.61}, {-6.42, 1.70}};
  return std::clamp(t, kBounds[entry_of(trend)][0], kBounds[entry_of(trend)][1]);
}

}  // namespace panelroots
