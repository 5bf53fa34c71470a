// Pedroni (1999, 2004): seven unit-root statistics on the residuals of each unit's own regression.
#include "cointegration/standardised.hpp"

namespace panelroots {

namespace {

/// The sums of e(-1)^2 and of e(-1) de, and the variance that scales their t-ratio.
template <class Real>
struct ResidualSums {
  Real level, cross, variance;

  ResidualSums<double> of(Lane lane) const { return {lane(level), lane(cross), lane(variance)}; }
};

/// As Phillips and Perron correct them.
template <class Real>
ResidualSums<Real> corrected_sums(const Series<Real>& e, const LongRun& spec) {
  const Series<Real> changes = differences(e), before = e.lagged(1).on(changes.rows);
  const Real level = sum_of_squares(before), cross = dot(changes, before);
  const Real centre = cross / level * mean_of(before) - mean_of(changes);
  const Series<Real> u = Sum(changes).plus(before, -cross / level).plus(centre).series();
  const Real long_run = long_run_variance(u, spec);
  return {level, cross - 0.5 * (long_run * u.rows.count() - sum_of_squares(u)), long_run};
}

/// Stata keeps the lags in the sums, and uses them only for the variance.
template <class Real>
ResidualSums<Real> unpurged_sums(const Adf<Real>& adf, const Fit<Real>& fit) {
  const Series<Real> errors = adf.residuals(fit.coefficients);
  const Real mean = dot(errors, deterministic_for(errors, 0)) / fit.rows;
  const int last = adf.size() - 1;
  return {adf.products()(0, 0), adf.products()(last, 0), fit.rss / fit.rows - mean * mean};
}

class Pedroni final : public Formula<Pedroni, StandardisedStatistic> {
 public:
  explicit Pedroni(const Options& options)
      : Formula(CointegrationTest::pedroni, options, describe(options), kTerms) {}

  std::vector<double> from_means(const double* m) const override {
    const auto pooled_t = [&](int first) {
      return m[first + kCross] / std::sqrt(m[first + kLevel] * m[first + kVariance]);
    };
    return {m[kAdf + kRatio],   m[kPp + kRatio], m[kRho],
            pooled_t(kAdf),     pooled_t(kPp),   m[kPp + kCross] / m[kPp + kLevel],
            1 / m[kPp + kLevel]};
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const CoveragePtr coverage = complete_coverage(panel.sample, context.detailed);
    const int terms = options().terms_of(0), longest = coverage->longest();
    Options plain = without_trend(options());
    std::optional<Real> common_lags;
    if (stata_ && options().selects_lags()) {
      common_lags = pooled_lag_order(panel, *coverage, 0, options(), [&](Unit<Real>& unit) {
        return Sum(Relation<Real>(unit, *coverage, options(), terms).levels().residuals,
                   unit.relative_scale())
            .series();
      });
      plain = with_lags(plain, {static_cast<int>(largest(*common_lags))});
    }
    const LagPlan plan(*coverage, plain);
    ByLane<Real, UnitSums> units(panel);
    std::vector<UnitFit> fits(context.detailed ? panel.units() : 0);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Relation<Real> relation(unit, *coverage, options(), terms);
      const Series<Real> e = with_changes(relation.levels().residuals);
      SeriesList<Real> w = relation.changes_and(detrended(differences(relation.y), 1));
      const Real bandwidth = relation.bandwidth(w, options());
      w.back() =
          detrended(differences(e), 1);  // given dx it varies as dy does, and keeps its digits
      const auto covariance = long_run_covariance(w, options().long_run.kernel, bandwidth);
      const Real given = conditional(unit, covariance.two_sided, w[0].rows.count()).rss;
      const ResidualSums<Real> corrected = corrected_sums(e, options().long_run);
      Adf<Real> adf(e, 0, plan.lags[unit.index]);
      if (context.detailed) adf.with_serial_test(0);
      adf.add_level().complete();
      const Fit<Real> fit =
          adf.estimate(common_lags ? Orders<Real>{*common_lags} : adf.choose(plain), stata_);
      const ResidualSums<Real> augmented =
          stata_ ? unpurged_sums(adf, fit)
                 : ResidualSums<Real>{fit.level_ss, fit.slope * fit.level_ss, fit.rss / fit.rows};
      units.set(unit.index, [&](Lane lane) {
        return UnitSums{lane(given), corrected.of(lane), augmented.of(lane)};
      });
      if (context.detailed) fits[unit.index] = fit.of({}, 0);
    });
    finish(panel, context, [&](Lane lane, Outcome& outcome) {
      for (Index i = 0; i < panel.units(); ++i) {
        add_terms(outcome, i, units[lane][i], stata_ ? longest - 1 : coverage->count(i, 1));
        if (context.detailed) fits[i].statistic = outcome.unit_statistics[i];
      }
      if (context.detailed) report_fits(outcome, fits), outcome.capped = plan.capped;
    });
  }

 private:
  enum { kLevel, kCross, kVariance, kRatio, kEach };
  enum { kPp = 0, kAdf = kEach, kRho = 2 * kEach, kTerms };

  struct UnitSums {
    double conditional_variance;  ///< the long-run variance of dy given dx
    ResidualSums<double> corrected, augmented;
  };

  bool printed_times_root_n(std::size_t) const override { return true; }

  static void add_terms(Outcome& outcome, Index i, const UnitSums& unit, double length) {
    const double weight = 1 / unit.conditional_variance, per_period = 1 / length;
    double* terms = outcome.terms.row(i);
    for (const auto& [first, sums] :
         {std::pair{kPp, unit.corrected}, std::pair{kAdf, unit.augmented}}) {
      double* out = terms + first;
      out[kLevel] = weight * sums.level * per_period * per_period;
      out[kCross] = weight * sums.cross * per_period;
      out[kVariance] = weight * sums.variance;
      out[kRatio] = out[kCross] / std::sqrt(out[kLevel] * out[kVariance]);
    }
    terms[kRho] = length * unit.corrected.cross / unit.corrected.level;
    outcome.unit_statistics[i] = terms[kAdf + kRatio];
  }

  static Traits describe(const Options& options) {
    Traits traits{"pedroni",
                  {{"group_adf"},
                   {"group_pp"},
                   {"group_rho"},
                   {"panel_adf"},
                   {"panel_pp"},
                   {"panel_rho"},
                   {"panel_v", Tail::upper}}};
    traits.additive = !conventions_of(options.compat).stata_cointegration;
    traits.cost = 2.5;
    return traits;
  }

  bool stata_ = conventions_of(options().compat).stata_cointegration;
};

}  // namespace

StatisticPtr pedroni(const Options& options) { return std::make_shared<Pedroni>(options); }

}  // namespace panelroots
