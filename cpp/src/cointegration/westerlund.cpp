// Westerlund (2007): tests of the adjustment coefficient in each unit's error-correction model.
#include <algorithm>

#include "cointegration/packed_system.hpp"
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

Index correction_coefficients(Index terms, Index regressors, Dynamics d) {
  return terms + regressors + 1 + regressors * (d.leads + 1 + d.lags) + d.lags;
}

/// The orders that the options fix, or else the largest that they ask for and the unit allows.
/// Default maxima also leave half the rows free.
Dynamics largest_dynamics(const Coverage& coverage, Index unit, Index regressors,
                          const Options& options, int leads) {
  const int length = coverage.count(unit);
  Dynamics d{wanted_lags(options, unit, length), leads};
  if (options.lag_rule == LagRule::fixed) return d;
  const auto needed = [&] {
    return correction_coefficients(options.terms_of(unit), regressors, d);
  };
  const auto rows = [&] { return coverage.count(unit, d.lags + 1 + d.leads); };
  const auto feasible = [&] { return rows() >= needed() + kFewestDegrees; };
  d.lags = std::min(d.lags, length);
  while (d.lags > 0 && !(feasible() && (options.max_lags >= 0 || 2 * needed() <= rows()))) --d.lags;
  while (d.leads > 0 && !feasible()) --d.leads;
  return d;
}

/// dy on deterministics, x(-1), y(-1), dx at leads and now, then (dx, dy) at each lag.
class ErrorCorrection {
 public:
  ErrorCorrection(const Sample& sample, Index unit, const Options& options)
      : system_(sample, unit, options.terms_of(unit)),
        options_(options),
        level_(system_.terms + system_.regressors()) {}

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
    return correction_coefficients(system_.terms, system_.regressors(), d);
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

/// Each unit at its own orders, and then, for the panel statistics, at the floors of their means.
struct CorrectionFits {
  ErrorCorrection::Fit own, common;
};

/// With a rule that selects, there are no leads, so that the candidates are nested.
class PackedWesterlund final : public PackedStatistic {
 public:
  using Finish = std::function<Outcome(const std::vector<CorrectionFits>&)>;

  PackedWesterlund(const Sample& design, const Options& options, int leads, Finish finish)
      : options_(options),
        system_(design, options),
        regressors_(system_.variables() - 1),
        chosen_(design.y.units()),
        fits_(design.y.units()),
        finish_(std::move(finish)) {
    LagChooser chooser(options);
    for (Index i = 0; i < design.y.units(); ++i) {
      most_.push_back(
          largest_dynamics(*system_.complete().coverage, i, regressors_, options, leads));
      growth_.push_back(std::pow(chooser.growth(rows_of_unit(i).count()), regressors_ + 1));
      usable_ = usable_ && coefficients(most_[i]) < simd::kMostPackColumns &&
                (!options.selects_lags() || (growth_[i] > 0 && leads == 0)) &&
                most_[i].leads == leads;
    }
  }

  bool usable() const { return usable_; }

  void fit(PackedDraws& draws) override {
    draws.for_each_unit([&](UnitDraw& unit) { fit_own(unit); });
    if (options_.lag_rule == LagRule::fixed) return;
    Index sums[kPack] = {};
    for (const Pack& lags : chosen_) {
      for (int l = 0; l < kPack; ++l) sums[l] += static_cast<Index>(lags.lane[l]);
    }
    const Index units = static_cast<Index>(chosen_.size());
    const Pack mean = make_pack([&](int l) { return sums[l] / units; });
    draws.for_each_unit([&](UnitDraw& unit) { fit_common(unit, mean); });
  }

  Outcome finish(int lane, int) override { return finish_(fits_[lane]); }

 private:
  using Series = PackedSystem::Series;

  int coefficients(Dynamics d) const {
    return static_cast<int>(correction_coefficients(options_.terms_of(0), regressors_, d));
  }
  Rows rows_of_unit(Index i) const { return system_.rows(i, most_[i].lags + 1, most_[i].leads); }

  void accumulate(UnitDraw& unit, const Series& series, Dynamics d) const {
    PackedRegression& regression = unit.regression;
    regression.start(options_.terms_of(0), system_.rows(unit.index(), d.lags + 1, d.leads));
    for (int v = 1; v <= regressors_; ++v) regression.add_level(series[v]);
    regression.add_level(series[0]);
    for (int lag = -d.leads; lag <= d.lags; ++lag) {
      for (int v = 1; v <= regressors_; ++v) regression.add_change(series[v], lag);
      if (lag > 0) regression.add_change(series[0], lag);
    }
    regression.add_change(series[0], 0);
    regression.accumulate();
  }

  void fit_own(UnitDraw& unit) {
    const Index i = unit.index();
    const Dynamics most = most_[i];
    const Series series = system_.draw(unit);
    accumulate(unit, series, most);
    LaneSet unsound = 0;
    chosen_[i] = same_pack(most.lags);
    if (options_.selects_lags() && most.lags > 0) {
      const PackFit& fit = unit.regression.fit(-1);
      unsound = not_positive(fit.sound);
      chosen_[i] = least_penalised(fit.rss + coefficients({}), regressors_ + 1, most.lags,
                                   static_cast<float>(growth_[i]));
    }
    unsound |= estimate(unit, series, chosen_[i], kAllLanes, &CorrectionFits::own);
    system_.redo(unit, series, unsound, [&](int l, const Sample& sample) {
      const ErrorCorrection model(sample, 0, options_);
      const Dynamics chosen = options_.selects_lags() ? model.select(most) : most;
      chosen_[i].lane[l] = static_cast<float>(chosen.lags);
      fits_[l][i].own = model.fit(chosen);
    });
    for (int l = 0; l < kPack; ++l) fits_[l][i].common = fits_[l][i].own;
  }

  void fit_common(UnitDraw& unit, const Pack& mean) {
    const Index i = unit.index();
    const Dynamics most = most_[i];
    const Pack lags = make_pack([&](int l) { return std::min<float>(mean.lane[l], most.lags); });
    const Pack moved = (lags - chosen_[i]) * (lags - chosen_[i]);
    const LaneSet lanes = ~not_positive(moved) & kAllLanes;
    if (lanes == 0) return;
    const Series series = system_.draw(unit);
    accumulate(unit, series, most);
    const LaneSet unsound = estimate(unit, series, lags, lanes, &CorrectionFits::common);
    system_.redo(unit, series, unsound & lanes, [&](int l, const Sample& sample) {
      fits_[l][i].common =
          ErrorCorrection(sample, 0, options_).fit({static_cast<int>(lags.lane[l]), most.leads});
    });
  }

  /// ErrorCorrection::fit in `lanes`, from the accumulated products. Returns the unsound lanes.
  LaneSet estimate(UnitDraw& unit, const Series& series, const Pack& lags, LaneSet lanes,
                   ErrorCorrection::Fit CorrectionFits::* target) {
    const Index i = unit.index();
    const int terms = options_.terms_of(0), leads = most_[i].leads, step = regressors_ + 1;
    const int base = coefficients({0, leads}), top = largest_lane(lags);
    PackedRegression& regression = unit.regression;
    const PackFit& fit = regression.fit_nested(base, step, lags, terms + regressors_, true);
    const LaneSet unsound = not_positive(fit.sound);
    const Pack slope = fit.slope[fit.count], rss = fit.rss[fit.count], level_ss = fit.level_ss;
    const Pack rows = fit.added_rows + same_pack(regression.rows());

    // dy less every fitted term but those in dx, on the rows that each lane's lags allow.
    const Pack* parts[simd::kMostPackColumns] = {series[0].changes};
    Pack weights[simd::kMostPackColumns], fixed[2];
    weights[0] = same_pack(1);
    for (int k = 0; k < terms; ++k) fixed[k] = -fit.coefficients[k];
    for (int v = 1; v <= step; ++v)
      parts[v] = series[v % step].levels - 1, weights[v] = -fit.coefficients[terms + v - 1];
    for (int lag = 1; lag <= top; ++lag) {
      parts[step + lag] = series[0].changes - lag;
      weights[step + lag] = -fit.coefficients[base + lag * step - 1];
    }
    const Rows moving = system_.rows(i, 1);
    Pack *const u = unit.spare(0), errors{};
    const auto write = [&](int count, int from, int to) {
      simd::pack_kernels().combine({parts, weights, 1 + step + count, terms > 0 ? fixed : nullptr,
                                    terms > 1 ? fixed + 1 : nullptr, regression.middle()},
                                   from, to, u);
    };
    moving.for_each([&](int from, int to) {
      for (int j = 0; j < top && from < to; ++j, ++from) {
        const Pack allowed = at_most(lags, j);
        write(j, from, from + 1);
        u[from] = allowed * u[from];
        errors = errors + allowed;
      }
      write(top, from, to);
      errors = errors + same_pack(to - from);
    });
    const LongRun& spec = options_.long_run;
    const int count = moving.count();
    const double bandwidth = fixed_lags(spec, rule_of_thumb_lags(count));
    const Pack variance = long_run_sum(unit, 0, moving, spec.kernel, bandwidth) / errors;
    detrend(unit, series[0].changes, moving, terms == 2 ? 1 : 0, u);
    const Pack ratio = count * variance / long_run_sum(unit, 0, moving, spec.kernel, bandwidth);

    const double square = series[0].scale * series[0].scale;
    for (int l = 0; l < kPack; ++l) {
      if ((lanes >> l & 1) == 0) continue;
      const int p = static_cast<int>(lags.lane[l]);
      fits_[l][i].*target = {{slope.lane[l], square * level_ss.lane[l], square * rss.lane[l], 0, 0,
                              static_cast<int>(rows.lane[l]), p, base + p * step, 0},
                             std::sqrt(ratio.lane[l])};
    }
    return unsound;
  }

  const Options& options_;
  PackedSystem system_;
  int regressors_;
  bool usable_ = true;
  std::vector<Dynamics> most_;
  std::vector<double> growth_;  ///< of the criterion, for each further lag
  std::vector<Pack> chosen_;
  ByLane<CorrectionFits> fits_;
  Finish finish_;
};

class Westerlund final : public StandardisedStatistic, public Packable {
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

  std::optional<double> packed_cost() const override { return 4; }

  std::unique_ptr<PackedStatistic> packed(const Sample& design) const override {
    if (!PackedSystem::covers(design, options())) return nullptr;
    const auto finish = [this, &design](const std::vector<CorrectionFits>& fits) {
      Outcome outcome = blank_outcome(design.y.units(), design.x.size());
      add_terms(outcome, fits);
      return completed(std::move(outcome));
    };
    auto tests = std::make_unique<PackedWesterlund>(design, options(), leads_, finish);
    return tests->usable() ? std::move(tests) : nullptr;
  }

 private:
  enum { kT, kAlpha, kCross, kLevel, kVariance, kDegrees, kTerms };

  bool printed_times_root_n(std::size_t row) const override { return row == 2; }

  static void add_terms(Outcome& outcome, const std::vector<CorrectionFits>& fits) {
    for (Index i = 0; i < outcome.terms.rows; ++i) {
      const auto& [own, common] = fits[i];
      const UnitFit &o = own.regression, &c = common.regression;
      double* terms = outcome.terms.row(i);
      terms[kT] = outcome.unit_statistics[i] = t_ratio(o);
      terms[kAlpha] = (o.rows - o.coefficients) * o.slope / own.ratio;
      terms[kCross] = c.slope * c.level_ss / common.ratio;
      terms[kLevel] = c.level_ss;
      terms[kDegrees] = c.rows - c.coefficients;
      terms[kVariance] = c.rss / (terms[kDegrees] * common.ratio * common.ratio);
    }
  }

  void add_units(const Sample& sample, const Context& context, Outcome& outcome) const override {
    const Index units = sample.y.units(), periods = sample.y.periods();
    if (leads_ >= periods)
      throw DataError(Cause::too_short, "is too short for leads=" + std::to_string(leads_));
    const bool fixed = options().lag_rule == LagRule::fixed;
    std::vector<Dynamics> most(units), chosen(units);
    std::vector<CorrectionFits> both(units);
    std::vector<char> capped(units);
    const Coverage& coverage = *sample.y.coverage;
    for_each_unit(units, periods, context.execution, [&](Index i) {
      const ErrorCorrection model(sample, i, options());
      most[i] =
          largest_dynamics(coverage, i, static_cast<Index>(sample.x.size()), options(), leads_);
      capped[i] =
          most[i].lags < wanted_lags(options(), i, coverage.count(i)) || most[i].leads < leads_;
      chosen[i] = options().selects_lags() ? model.select(most[i]) : most[i];
      both[i].own = both[i].common = model.fit(chosen[i]);
    });

    Index lags = 0, leads = 0;
    for (const Dynamics& d : chosen) lags += d.lags, leads += d.leads;
    for_each_unit(units, periods, context.execution, [&](Index i) {
      Dynamics common{static_cast<int>(lags / units), static_cast<int>(leads / units)};
      common = {std::min(common.lags, most[i].lags), std::min(common.leads, most[i].leads)};
      if (fixed || (common.lags == chosen[i].lags && common.leads == chosen[i].leads)) return;
      both[i].common = ErrorCorrection(sample, i, options()).fit(common);
    });
    add_terms(outcome, both);
    if (!context.detailed) return;
    std::vector<UnitFit> fits;
    for (const CorrectionFits& unit : both) fits.push_back(unit.own.regression);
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
