// Kao (1999): Dickey-Fuller statistics on the residuals of a fixed-effects regression.
#include "cointegration/relation.hpp"
#include "panelroots/cointegration.hpp"
#include "statistic/formula.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// The ADF regression of all units' residuals.
struct PooledFit {
  double slope, rss;
  double level_ss;  ///< of e(-1), purged of each unit's own lags
  double rows, lags;

  double t(double units) const {
    return slope * std::sqrt(level_ss * (rows + lags * units) / rss);  // by the rows without lags
  }
};

/// `r` is the variance of dy given dx over its long-run counterpart.
std::vector<double> kao_rows(const PooledFit& plain, const PooledFit& augmented, double r,
                             double n) {
  const auto from_slope = [&](double ratio) {
    return std::sqrt(n) * (plain.rows / n * plain.slope + 3 * ratio) /
           std::sqrt(3 + 7.2 * ratio * ratio);
  };
  const auto from_t = [&](const PooledFit& fit, double ratio) {
    return (fit.t(n) + std::sqrt(6 * n * ratio) / 2) / std::sqrt(0.5 / ratio + 0.3 * ratio);
  };
  return {from_t(augmented, r), from_slope(1), from_t(plain, 1), from_slope(r), from_t(plain, r)};
}

class Kao final : public Formula<Kao> {
 public:
  explicit Kao(const Options& options) : Formula(options, describe()) {
    if (common_trend(options) != Trend::constant)
      throw OptionError("trend", "must be a constant alone for kao; pedroni takes the others");
    if (options.lags.size() > 1)
      throw OptionError("lags", "must be one number or a rule, since kao pools its units");
  }

  /// Units are read for the slopes, again for the choice of lags, and again for the fits.
  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const CoveragePtr coverage = complete_coverage(panel.sample, context.detailed);
    const auto [slopes, ratio] = pool_levels(panel, *coverage);
    const auto residuals = [&, b = slopes](Unit<Real>& unit) {
      const Relation<Real> relation(unit, *coverage, options(), 1);
      Sum<Real> e(relation.y.on(relation.rows.needing(1)), unit.relative_scale(),
                  relation.regressors());
      for (int j = 0; j < relation.regressors(); ++j)
        e.plus(relation.x[j], -unit.relative_scale(j + 1) * b[j]);
      return with_changes(detrended(e.series(), 1));
    };
    const Real lags = pooled_lag_order(panel, *coverage, 1, options(), residuals);

    // The coefficients are pooled, but the t-ratio purges e(-1) of each unit's own lags. That sum
    // of squares follows the products of each number of lags.
    std::vector<std::pair<int, Real>> orders{{0, if_above(lags, 0, 0, 1)}};
    for_each_value(lags, [&](int p, const Real& mask) {
      if (p > 0) orders.emplace_back(p, mask);
    });
    const auto size_of = [](int p) { return Symmetric<Real>::entries(p + 2); };
    Index size = 0;
    for (const auto& order : orders) size += size_of(order.first) + 1;
    ByLane<Real, UnitFit> fits(panel);
    std::vector<Real> sums = panel.sum_units(size, [&](Unit<Real>& unit, Real* out) {
      const Series<Real> e = residuals(unit);
      for (const auto& [p, mask] : orders) {
        Adf<Real> adf(e, 0, p);
        Fit<Real> fit = adf.add_level().complete().fit(0);
        adf.require_sound(fit);
        for (int k = 0; k < size_of(p); ++k) *out++ += adf.products().values[k];
        *out++ += fit.level_ss;
        fit.lags = p;
        const Real t = fit.t_ratio();
        fits.set(unit.index, [&](Lane lane) { return fit.of(lane, t); }, mask);
      }
    });
    PooledFit plain[kLaneCount<Real>], augmented[kLaneCount<Real>];
    Real* products = sums.data();
    for (const auto& order : orders) {
      const int p = order.first;
      const Fit<Real> fit = fit_products<Real>(panel.common, {products, p + 2},
                                               std::max(panel.periods(), panel.units()), 0);
      panel.common.require(fit.rank - fit.size, fitted_exactly);
      products += size_of(p) + 1;
      double rows = 0;
      for (Index i = 0; i < panel.units(); ++i) rows += coverage->count(i, p + 2);
      for_each_lane<Real>([&](Lane of) {
        const PooledFit pooled{of(fit.slope), of(fit.rss), of(products[-1]), rows, 1.0 * p};
        if (p == 0) plain[of.index] = pooled;
        if (of(order.second) > 0) augmented[of.index] = pooled;
      });
    }
    finish_lanes(panel, context, [&, b = slopes, r = ratio](Lane lane) {
      Outcome outcome;
      outcome.unit_statistics = statistics_of(fits[lane]);
      outcome.values =
          kao_rows(plain[lane.index], augmented[lane.index], lane(r), 1.0 * panel.units());
      if (!context.detailed) return outcome;
      report_fits(outcome, fits[lane]);
      outcome.details = {
          {"lags", lane(lags)}, {"rho", 1 + plain[0].slope}, {"variance_ratio", lane(r)}};
      Grid table(static_cast<Index>(panel.sample.x.size()), 1);
      for (Index j = 0; j < table.rows; ++j)
        table(j, 0) = lane(b[j]) * panel.largest_scale(0) / panel.largest_scale(j + 1);
      outcome.tables = {{"slopes", std::move(table)}};
      return outcome;
    });
  }

 private:
  /// The within slopes, and the variance of dy given dx over its long-run counterpart, from sums
  /// over the units. Each variable is on its panel's one scale.
  template <class Real>
  std::pair<const Real*, Real> pool_levels(Panel<Real>& panel, const Coverage& coverage) const {
    const int size = static_cast<int>(panel.sample.size()), each = Symmetric<Real>::entries(size);
    const std::vector<Real> pulls = stata_ ? pooled_slopes(panel, coverage) : std::vector<Real>();
    std::vector<Real> sums = panel.sum_units(3 * each, [&](Unit<Real>& unit, Real* out) {
      const Relation<Real> relation(unit, coverage, options(), stata_ ? 0 : 1);
      const Rows rows = relation.rows.needing(1);
      if (rows.count() < size + kFewestDegrees) throw too_short(rows.count(), size);
      SeriesList<Real> levels, w;
      for (int v = 1; v <= size; ++v) {
        const Series<Real>& s = v < size ? relation.x[v - 1] : relation.y;
        levels.push_back(detrended(s.on(rows), 1));
        unit.require_digits(1e2 * sum_of_squares(levels.back()), sum_of_squares(s.on(rows)));
        w.push_back(detrended(stata_
                                  ? Sum(differences(s)).plus(s.lagged(1), -pulls[v % size]).series()
                                  : differences(s),
                              1));
      }
      const LongRunCovariance<Real> covariance =
          long_run_covariance(w, options().long_run.kernel, relation.bandwidth(w, options()));
      for (int a = 0; a < size; ++a) {
        for (int b = 0; b <= a; ++b, ++out) {
          const Real weight =
              unit.relative_scale((a + 1) % size) * unit.relative_scale((b + 1) % size);
          out[0] += weight * dot(levels[a], levels[b]);
          out[each] += weight * covariance.short_run(a, b);
          out[2 * each] += weight * covariance.two_sided(a, b);
        }
      }
    });
    const double terms = std::max(panel.periods(), panel.units());  // in the longer of the two sums
    const Fit<Real> within = fit_products<Real>(panel.common, {sums.data(), size}, terms);
    panel.common.require(within.rank - within.size, [&] {
      const int rank = Lane{}.whole(within.rank);
      return rank < within.size
                 ? collinear_regressors(rank + 1)
                 : UnitFault{Cause::no_variation, "is fitted exactly by the regressors"};
    });
    return {within.coefficients,
            conditional<Real>(panel.common, {&sums[each], size}, terms).rss /
                conditional<Real>(panel.common, {&sums[2 * each], size}, terms).rss};
  }

  /// Each variable's pooled AR(1) root less 1. Stata takes its residuals where the paper takes
  /// differences.
  template <class Real>
  static std::vector<Real> pooled_slopes(Panel<Real>& panel, const Coverage& coverage) {
    const std::size_t size = panel.sample.size();
    std::vector<Real> sums = panel.sum_units(2 * size, [&](Unit<Real>& unit, Real* out) {
      for (std::size_t v = 0; v < size; ++v) {
        const Series<Real> s = unit.series(v, true).on(rows_of(coverage, unit.index));
        const Series<Real> before = s.lagged(1).on(s.rows.needing(1));
        const double weight = unit.relative_scale(v) * unit.relative_scale(v);
        out[v] += weight * dot(before, differences(s)),
            out[size + v] += weight * sum_of_squares(before);
      }
    });
    for (std::size_t v = 0; v < size; ++v) sums[v] /= sums[size + v];
    return sums;
  }

  static Traits describe() {
    Traits traits{"kao", {{"adf"}, {"df_rho"}, {"df_t"}, {"df_rho_star"}, {"df_t_star"}}};
    traits.demeans_x = traits.pools_scales = traits.regresses_levels = true;
    traits.calibration = Traits::Calibration::reported;
    traits.cost = 4;
    return traits;
  }

  bool stata_ = conventions_of(options().compat).stata_cointegration;
};

}  // namespace

StatisticPtr kao(const Options& options) { return std::make_shared<Kao>(options); }

}  // namespace panelroots
