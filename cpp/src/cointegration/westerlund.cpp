// Westerlund (2007): tests of the adjustment coefficient in each unit's error-correction model.
#include <algorithm>

#include "cointegration/standardised.hpp"
#include "panel/key.hpp"
#include "panel/prepare.hpp"
#include "regression/lag_choice.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

struct Dynamics {
  int lags = 0;
  int leads = 0;
};

/// dy on deterministics, x(-1), y(-1), dx at leads and now, then (dx, dy) at each lag.
class ErrorCorrection {
 public:
  ErrorCorrection(const Sample& sample, Index unit, const Options& options)
      : system_(sample, unit, options.terms_of(unit)),
        options_(options),
        level_(system_.terms + system_.regressors()) {}

  /// Cuts `wanted` to what the unit allows. Default maxima also leave half the rows free.
  Dynamics allowed(Dynamics wanted) const {
    const auto fits = [&] {
      Design trial = design(wanted);
      return trial.feasible() &&
             (options_.max_lags >= 0 ||
              2 * coefficients(wanted) <= static_cast<Index>(trial.rows().size()));
    };
    while (wanted.lags > 0 && !fits()) --wanted.lags;
    while (wanted.leads > 0 && !design(wanted).feasible()) --wanted.leads;
    return wanted;
  }

  Dynamics select(Dynamics most) const {
    const LagChooser chooser(options_);
    const LeastSquares largest(design(most).build());
    system_.require_sound_levels(largest, level_ + 1);
    const Index n = largest.rows(), k = system_.regressors();
    while (most.lags > 0 && largest.rank() < coefficients(most)) --most.lags;
    if (chooser.tests_last_lag()) {
      while (most.lags > 0 &&
             !chooser.keeps_last(largest.rss(coefficients(most) - 1),
                                 largest.rss(coefficients(most)), n, coefficients(most)))
        --most.lags;
      return most;
    }
    Dynamics best;
    double lowest = HUGE_VAL;
    const double level_ss = largest.purged_ss(level_, level_ + 1);
    for (int leads = 0; leads <= most.leads; ++leads) {
      std::vector<Index> columns;
      for (Index c = 0; c < coefficients(most); ++c) {
        if (c <= level_ || c > level_ + k * (most.leads - leads)) columns.push_back(c);
      }
      const LeastSquares fit = leads == most.leads ? largest : largest.subset(columns);
      for (int lags = 0; lags <= most.lags; ++lags) {
        const Index count = coefficients({lags, leads});
        const double slope =
            options_.lag_rule == LagRule::maic ? fit.coefficients(count)[level_] : 0.0;
        const double score = chooser.score(fit.rss(count), n, count, slope, level_ss);
        if (score < lowest) lowest = score, best = {lags, leads};
      }
    }
    return best;
  }

  struct Fit {
    UnitFit regression;
    double ratio;  ///< the estimate of alpha(1)
  };

  Fit fit(Dynamics dynamics) const {
    Design rows = design(dynamics);
    const LeastSquares fit(rows.build());
    const Index count = coefficients(dynamics), k = system_.regressors(),
                periods = system_.periods();
    system_.require_sound_levels(fit, count);
    const Vector b = fit.coefficients(count);

    // dy less every fitted term but those in dx. It needs no leads, so it reaches the last period.
    const double middle = 0.5 * (rows.rows().front() + rows.rows().back());
    Vector u = system_.dy;
    const auto subtract = [&](double coefficient, const Vector& s, int lag) {
      u.head(lag).setConstant(kMissing);
      u.tail(periods - lag) -= coefficient * s.head(periods - lag);
    };
    if (system_.terms > 0) u.array() -= b[0];
    if (system_.terms > 1) u -= b[1] * Vector::LinSpaced(periods, -middle, periods - 1 - middle);
    for (Index j = 0; j < k; ++j) subtract(b[system_.terms + j], system_.x[j], 1);
    subtract(b[level_], system_.y, 1);
    for (int lag = 1; lag <= dynamics.lags; ++lag)
      subtract(b[coefficients({lag, dynamics.leads}) - 1], system_.dy, lag);
    const Vector changes = detrended(system_.dy, system_.terms == 2 ? 1 : 0);
    const LongRun& spec = options_.long_run;
    const double lags = resolve_lags(changes, spec, rule_of_thumb_lags(observed_count(changes)));
    return {unit_fit(fit, level_, count, dynamics.lags),
            std::sqrt(long_run_variance(u, spec.kernel, lags) /
                      long_run_variance(changes, spec.kernel, lags))};
  }

 private:
  Index coefficients(Dynamics d) const {
    return level_ + 1 + system_.regressors() * (d.leads + 1 + d.lags) + d.lags;
  }

  Design design(Dynamics dynamics) const {
    Design result(system_.periods(), system_.terms);
    for (const Vector& x : system_.x) result.add(x, 1);
    result.add(system_.y, 1);
    for (int lag = -dynamics.leads; lag <= dynamics.lags; ++lag) {
      for (const Vector& dx : system_.dx) result.add(dx, lag);
      if (lag > 0) result.add(system_.dy, lag);
    }
    result.add(system_.dy);
    return result;
  }

  UnitSystem system_;
  const Options& options_;
  Index level_;
};

class Westerlund final : public StandardisedStatistic {
 public:
  Westerlund(const Options& options, int leads)
      : StandardisedStatistic(CointegrationTest::westerlund, options, describe(options, leads),
                              kTerms),
        leads_(leads) {
    if (leads < 0) throw std::invalid_argument("leads must not be negative");
  }

  std::vector<double> from_means(const double* m) const override {
    return {m[kT], m[kAlpha], m[kCross] / std::sqrt(m[kLevel] * m[kVariance]),
            m[kDegrees] * m[kCross] / m[kLevel]};
  }

 private:
  enum { kT, kAlpha, kCross, kLevel, kVariance, kDegrees, kTerms };

  bool printed_times_root_n(std::size_t row) const override { return row == 2; }

  void add_units(const Sample& sample, const Context& context, Outcome& outcome) const override {
    const Index units = sample.y.units(), periods = sample.y.periods();
    if (leads_ >= periods)
      throw DataError(Cause::too_short, "is too short for leads=" + std::to_string(leads_));
    const bool fixed = options().lag_rule == LagRule::fixed;
    std::vector<Dynamics> most(units), chosen(units);
    std::vector<UnitFit> fits(units);
    std::vector<char> capped(units);
    const auto add_pooled = [&](Index i, const ErrorCorrection::Fit& fit) {
      const UnitFit& r = fit.regression;
      double* terms = outcome.terms.row(i);
      terms[kCross] = r.slope * r.level_ss / fit.ratio;
      terms[kLevel] = r.level_ss;
      terms[kDegrees] = r.rows - r.coefficients;
      terms[kVariance] = r.rss / (terms[kDegrees] * fit.ratio * fit.ratio);
    };
    for_each_unit(units, periods, context.execution, [&](Index i) {
      const ErrorCorrection model(sample, i, options());
      const int length = sample.y.coverage->count(i), wanted = wanted_lags(options(), i, length);
      most[i] =
          fixed ? Dynamics{wanted, leads_} : model.allowed({std::min(wanted, length), leads_});
      capped[i] = most[i].lags < wanted || most[i].leads < leads_;
      chosen[i] = options().selects_lags() ? model.select(most[i]) : most[i];
      const auto fit = model.fit(chosen[i]);
      fits[i] = fit.regression;
      add_pooled(i, fit);
      outcome.terms(i, kT) = outcome.unit_statistics[i] = t_ratio(fits[i]);
      outcome.terms(i, kAlpha) = outcome.terms(i, kDegrees) * fits[i].slope / fit.ratio;
    });

    // The panel statistics refit every unit at the floors of the mean orders.
    Index lags = 0, leads = 0;
    for (const Dynamics& d : chosen) lags += d.lags, leads += d.leads;
    for_each_unit(units, periods, context.execution, [&](Index i) {
      Dynamics common{static_cast<int>(lags / units), static_cast<int>(leads / units)};
      common = {std::min(common.lags, most[i].lags), std::min(common.leads, most[i].leads)};
      if (fixed || (common.lags == chosen[i].lags && common.leads == chosen[i].leads)) return;
      add_pooled(i, ErrorCorrection(sample, i, options()).fit(common));
    });
    if (!context.detailed) return;
    report_fits(outcome, outcome.unit_statistics, fits);
    outcome.units.emplace_back("leads", by_unit(units, [&](Index i) { return chosen[i].leads; }));
    outcome.units.emplace_back("alpha", by_unit(units, [&](Index i) { return fits[i].slope; }));
    outcome.capped = flagged_units(capped);
  }

  static Traits describe(const Options& options, int leads) {
    Traits traits{make_key(std::string("westerlund"), leads), {{"gt"}, {"ga"}, {"pt"}, {"pa"}}};
    traits.additive = options.lag_rule == LagRule::fixed;
    traits.pools_scales = true;
    traits.cost = 25;
    return traits;
  }

  int leads_;
};

}  // namespace

StatisticPtr westerlund(const Options& options, int leads) {
  return std::make_shared<Westerlund>(options, leads);
}

}  // namespace panelroots
