// Westerlund (2007): tests of the adjustment coefficient in each unit's error-correction model.
#include "cointegration/standardised.hpp"
#include "panel/key.hpp"

namespace panelroots {

namespace {

/// The orders that the options fix, or else the largest that they ask for and the unit allows.
/// Default maxima also leave half the rows free.
Orders<int> largest_dynamics(const Coverage& coverage, Index unit, Index regressors,
                             const Options& options, int leads) {
  const int length = coverage.count(unit);
  Orders<int> d{wanted_lags(options, unit, length), leads};
  if (options.lag_rule == LagRule::fixed) return d;
  const auto needed = [&] {
    return options.terms_of(unit) + regressors + 1 + regressors * (d.leads + 1 + d.lags) + d.lags;
  };
  const auto rows = [&] { return coverage.count(unit, d.lags + 1 + d.leads); };
  const auto feasible = [&] { return rows() >= needed() + kFewestDegrees; };
  d.lags = std::min(d.lags, length);
  while (d.lags > 0 && !(feasible() && (options.max_lags >= 0 || 2 * needed() <= rows()))) --d.lags;
  while (d.leads > 0 && !feasible()) --d.leads;
  return d;
}

/// dy on deterministics, x(-1), y(-1), dx at leads and now, then (dx, dy) at each lag.
template <class Real>
class ErrorCorrection {
 public:
  ErrorCorrection(const Relation<Real>& relation, const Orders<int>& most)
      : relation_(relation),
        most_(most),
        level_(relation.terms + relation.regressors()),
        regression_(relation.unit, relation.terms,
                    relation.rows.needing(most.lags + 1, most.leads)) {
    for (const Series<Real>& x : relation.x) regression_.add(x.lagged(1));
    regression_.add(relation.y.lagged(1));
    for (int lag = -most.leads; lag <= most.lags; ++lag) {
      for (const Series<Real>& x : relation.x) regression_.add_lags(differences(x), lag, lag);
      if (lag > 0) regression_.add_lags(differences(relation.y), lag, lag);
    }
    regression_.add(differences(relation.y)).accumulate();
  }

  Orders<Real> choose(const Options& options) {
    if (!options.selects_lags()) return {1.0 * most_.lags, 1.0 * most_.leads};
    return LagChooser(options).choose(regression_, level_, base(), relation_.regressors() + 1,
                                      most_);
  }

  /// The fit, and the estimate of alpha(1). It can be called once.
  std::pair<Fit<Real>, Real> fit(const Orders<Real>& orders, const LongRun& spec) {
    regression_.restrict_to(orders);
    regression_.widen(orders.lags + 1, orders.leads);
    Fit<Real> fit = regression_.fit(level_, true);
    regression_.require_sound(fit, relation_.variable_of());
    fit.lags = orders.lags;
    // dy less every fitted term but those in dx. It needs no leads, so it reaches the last period.
    for (int c = level_ + 1; c < fit.size; ++c) {
      if (c < base() || (c - base() + 1) % (relation_.regressors() + 1) > 0)
        fit.coefficients[c] = 0;
    }
    const Series<Real> u = regression_.residuals(fit.coefficients, true);
    const Real own_rows = by_lane<Real>(
        [&](Lane lane) { return relation_.rows.needing(lane.whole(orders.lags) + 1).count(); });
    const Series<Real> changes = detrended(differences(relation_.y), relation_.terms == 2 ? 1 : 0);
    const Real lags = resolve_lags<Real>({changes}, spec, rule_of_thumb_lags(changes.rows.count()));
    return {fit, square_root(long_run_variance(u, spec.kernel, lags) * u.rows.count() / own_rows /
                             long_run_variance(changes, spec.kernel, lags))};
  }

 private:
  /// The first regressor that is a lag.
  int base() const { return level_ + 1 + relation_.regressors() * (most_.leads + 1); }

  const Relation<Real>& relation_;
  Orders<int> most_;
  int level_;
  Regression<Real> regression_;
};

class Westerlund final : public Formula<Westerlund, StandardisedStatistic> {
 public:
  Westerlund(const Options& options, int leads)
      : Formula(CointegrationTest::westerlund, options, describe(options, leads), kTerms),
        leads_(leads) {
    if (leads < 0) throw OptionError("leads", "must not be negative");
  }

  std::vector<double> from_means(const double* m) const override {
    return {m[kT], m[kAlpha], m[kCross] / std::sqrt(m[kLevel] * m[kVariance]),
            m[kDegrees] * m[kCross] / m[kLevel]};
  }

  /// Each unit is fitted at its own orders and, for the panel statistics, at the floors of their
  /// means.
  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const CoveragePtr coverage = complete_coverage(panel.sample, context.detailed);
    if (leads_ >= panel.periods())
      throw DataError(Cause::too_short, "is too short for " + std::to_string(leads_) + " leads");
    const Index units = panel.units(), regressors = static_cast<Index>(panel.sample.x.size());
    std::vector<Orders<int>> most(units);
    std::vector<Orders<Real>> chosen(units);
    ByLane<Real, Correction> own(panel);
    const auto fit_unit = [&](Unit<Real>& unit, const Orders<Real>* orders,
                              ByLane<Real, Correction>& out) {
      const Relation<Real> relation(unit, *coverage, options(), options().terms_of(0));
      const Orders<int> reach =
          orders ? Orders<int>{int(largest(orders->lags)), int(largest(orders->leads))}
                 : most[unit.index];
      ErrorCorrection<Real> model(relation, reach);
      if (!orders) orders = &(chosen[unit.index] = model.choose(options()));
      const auto found = model.fit(*orders, options().long_run);
      const Real t = found.first.t_ratio();
      out.set(unit.index, [&](Lane lane) {
        return Correction{found.first.of(lane, t, unit.scale()), lane(found.second)};
      });
    };
    panel.for_each_unit([&](Unit<Real>& unit) {
      most[unit.index] = largest_dynamics(*coverage, unit.index, regressors, options(), leads_);
      fit_unit(unit, nullptr, own);
    });
    ByLane<Real, Correction> common = own;
    const auto floor_of_mean = [&](Real Orders<Real>::* order) {
      Real sum = 0;
      for (const Orders<Real>& each : chosen) sum += each.*order;
      return by_lane<Real>([&](Lane lane) { return std::floor(lane(sum) / units); });
    };
    const Real lags = floor_of_mean(&Orders<Real>::lags),
               leads = floor_of_mean(&Orders<Real>::leads);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Index i = unit.index;
      const Orders<Real> mean{lesser(lags, most[i].lags), lesser(leads, most[i].leads)};
      const Real moved =
          magnitude(mean.lags - chosen[i].lags) + magnitude(mean.leads - chosen[i].leads);
      if (options().lag_rule != LagRule::fixed && largest(moved) > 0) fit_unit(unit, &mean, common);
    });
    finish(panel, context, [&](Lane lane, Outcome& outcome) {
      add_terms(outcome, own[lane], common[lane]);
      if (!context.detailed) return;
      std::vector<UnitFit> fits;
      for (Index i = 0; i < units; ++i) {
        fits.push_back(own[lane][i].regression);
        if (most[i].lags < wanted_lags(options(), i, coverage->count(i)) || most[i].leads < leads_)
          outcome.capped.push_back(i);
      }
      report_fits(outcome, fits);
      outcome.units.emplace_back("leads",
                                 by_unit(units, [&](Index i) { return lane(chosen[i].leads); }));
      outcome.units.emplace_back("alpha", by_unit(units, [&](Index i) { return fits[i].slope; }));
    });
  }

 private:
  enum { kT, kAlpha, kCross, kLevel, kVariance, kDegrees, kTerms };

  struct Correction {
    UnitFit regression;
    double ratio;  ///< the estimate of alpha(1)
  };

  bool printed_times_root_n(std::size_t row) const override { return row == 2; }

  static void add_terms(Outcome& outcome, const std::vector<Correction>& own,
                        const std::vector<Correction>& common) {
    for (Index i = 0; i < outcome.terms.rows; ++i) {
      const UnitFit &o = own[i].regression, &c = common[i].regression;
      double* terms = outcome.terms.row(i);
      terms[kT] = outcome.unit_statistics[i] = o.statistic;
      terms[kAlpha] = (o.rows - o.coefficients) * o.slope / own[i].ratio;
      terms[kCross] = c.slope * c.level_ss / common[i].ratio;
      terms[kLevel] = c.level_ss;
      terms[kDegrees] = c.rows - c.coefficients;
      terms[kVariance] = c.rss / (terms[kDegrees] * common[i].ratio * common[i].ratio);
    }
  }

  static Traits describe(const Options& options, int leads) {
    Traits traits{make_key(std::string("westerlund"), leads), {{"gt"}, {"ga"}, {"pt"}, {"pa"}}};
    traits.additive = options.lag_rule == LagRule::fixed;
    traits.pools_scales = true;
    traits.sees_lines = true;  // the mean of dx enters the estimate of alpha(1)
    traits.cost = 4;
    return traits;
  }

  int leads_;
};

}  // namespace

StatisticPtr westerlund(const Options& options, int leads) {
  return std::make_shared<Westerlund>(options, leads);
}

}  // namespace panelroots
