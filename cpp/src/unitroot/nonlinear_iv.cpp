// Chang (2002) and Chang and Song (2009): t-ratios that instrument the lagged level with an
// integrable function of itself, and so are standard normal under the null.
#include "panel/key.hpp"
#include "panelroots/unitroot.hpp"
#include "regression/covariates.hpp"
#include "statistic/distributions.hpp"
#include "statistic/formula.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// Levels are scaled by this over sd(dy) sqrt(T) before the instrument is taken.
constexpr double kChangScale = 3, kHermiteScale = 1.5;
constexpr Index kMostHermiteUnits = 1000;

/// Each value less the deterministics fitted to the observations up to it.
template <class Real>
Series<Real> recursively_detrended(const Series<Real>& y, int terms) {
  if (terms == 0) return y;
  double n = 0, time = 0, spread = 0;
  Real mean = 0, along = 0;
  return by_period(y, [&](int t) {
    const double step = t - time;
    mean += 1 / ++n * (y[t] - mean);
    time += step / n;
    along += step * (y[t] - mean);
    spread += step * (t - time);
    return y[t] - mean - (terms > 1 && n > 1 ? (t - time) / spread : 0.0) * along;
  });
}

/// The orthonormal Hermite function of each lane's order, up to a constant.
template <class Real>
Series<Real> hermite_function(const Series<Real>& x, const Real& order) {
  Real *now = x.space->take(x.space->periods), *before = x.space->filled(x.space->periods);
  Real* const out = x.space->filled(x.space->periods);
  x.rows.for_each_period([&](int t) { now[t] = exponential(-0.5 * x[t] * x[t]); });
  // Far out the first is below the range of single precision, though a high order is not.
  if (kSingle<Real> && largest(order) > 50)
    x.rows.for_each_period([&](int t) { x.space->require(now[t] - 1e-36, fitted_exactly); });
  for (int k = 0, last = static_cast<int>(largest(order)); k < last; ++k) {
    const Real up = std::sqrt(2.0 / (k + 1)), down = std::sqrt(k / (k + 1.0));
    x.rows.for_each_period([&](int t) { before[t] = up * x[t] * now[t] - down * before[t]; });
    std::swap(now, before);
    const Real sign = if_above(magnitude(order - (k + 1)), 0, 0, k % 4 == 0 ? 1 : -1);
    if (k % 2 == 0) add_to(out, {now, x.rows, x.space}, sign);
  }
  return {out, x.rows, x.space};
}

/// Order 0 is Chang's x exp(-|x|).
template <class Real>
Real instrumented_ratio(const typename CovariatePanel<Real>::Model& model, const Real& order) {
  const Series<Real>& y = model.y;
  const Rows rows = model.adf.rows();
  const int terms = model.adf.level(), length = y.rows.needing(1).count();
  const Series<Real> changes = detrended(differences(y), terms == 2 ? 1 : 0);
  const Series<Real> level = recursively_detrended(y, terms).lagged(1).on(rows);
  const bool hermite = largest(order) > 0;
  const Real scale = (hermite ? kHermiteScale : kChangScale) /
                     square_root(sum_of_squares(changes) * ((length + 1.0) / length));
  const Series<Real> x = Sum(level, scale).series();
  const Series<Real> instrument =
      hermite ? hermite_function(x, order)
              : by_period(x, [&](int t) { return x[t] * exponential(-magnitude(x[t])); });

  // Each is purged of the lags of dy and of the covariates, which are centred over the rows.
  Regression<Real> controls(*y.space, 0, rows);
  for (const Series<Real>& own : model.x) {
    for (int lag = -model.most.leads; lag <= model.most.x_lags; ++lag) {
      const Series<Real> centred = detrended(own.lagged(lag).on(rows), terms > 0);
      controls.add_lags(centred.lagged(-lag), lag, lag, &Orders<Real>::x_lags);
    }
  }
  controls.add_lags(changes, 1, model.most.lags);
  const auto purged_of_controls = [&](const Series<Real>& s) {
    Regression<Real> regression = controls;
    regression.add(s).sum_products();
    regression.restrict_to(model.orders);
    return regression.residuals(regression.fit(-1, true).coefficients);
  };
  const Series<Real> z = purged_of_controls(instrument), w = purged_of_controls(level),
                     d = purged_of_controls(changes);
  const Real squares = sum_of_squares(z), along = dot(z, w), slope = dot(z, d) / along;
  y.space->require(lesser(squares, magnitude(along)) - (kSingle<Real> ? 1e-30 : 0), [] {
    return UnitFault{Cause::far_from_zero, "lies so far from zero that its instrument vanishes"};
  });
  const Real rss =
      greater(sum_of_squares(Sum(d).plus(w, -slope).series()), 1e-16 * sum_of_squares(d));
  return slope * magnitude(along) / square_root(squares) / square_root(rss / rows.count());
}

/// The paper gives the i-th unit the order 2i - 1. Units are ranked by the kurtosis of their
/// changes, so that the result does not depend on the order of the columns.
template <class Real>
std::vector<Real> hermite_orders(Panel<Real>& panel) {
  std::vector<Real> kurtosis(panel.units()), orders(panel.units());
  panel.for_each_unit([&](Unit<Real>& unit) {
    const Series<Real> d = detrended(differences(unit.series(0)), 1);
    const Real share = 1 / sum_of_squares(d);
    kurtosis[unit.index] =
        d.rows.count() * sum_of_squares(by_period(d, [&](int t) { return d[t] * share * d[t]; }));
  });
  for (Index i = 0; i < panel.units(); ++i) {
    orders[i] = 1;
    for (Index j = 0; j < panel.units(); ++j)
      orders[i] += j < i ? if_above(kurtosis[j], kurtosis[i], 0, 2)
                         : if_above(kurtosis[i], kurtosis[j], 2, 0);
  }
  return orders;
}

class NonlinearIv final : public Formula<NonlinearIv> {
 public:
  NonlinearIv(const Options& options, const Covariates& covariates, bool hermite)
      : Formula(options, describe(covariates, hermite)),
        covariates_(covariates),
        hermite_(hermite) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Index units = panel.units();
    if (hermite_ && units > kMostHermiteUnits) {
      throw DataError(Cause::too_many_units,
                      "has more than 1,000 units, and chang_song is meant for a few");
    }
    const CovariatePanel<Real> data(panel, options(), covariates_);
    const std::vector<Real> orders = hermite_ ? hermite_orders(panel) : std::vector<Real>();
    ByLane<Real, UnitFit> fits(panel);
    std::vector<char> capped(units);
    panel.for_each_unit([&](Unit<Real>& unit) {
      auto model = data.model(unit, context.detailed);
      capped[unit.index] = model.capped;
      const Fit<Real> fit = context.detailed ? model.estimate() : Fit<Real>{};
      const Real t = instrumented_ratio<Real>(model, hermite_ ? orders[unit.index] : 0);
      fits.set(unit.index, [&](Lane lane) { return fit.of(lane, t); });
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome;
      const std::vector<double>& t = outcome.unit_values = statistics_of(fits[lane]);
      outcome.terms = Grid(units, 1);
      outcome.terms.values = t;
      outcome.values = combine(sum_terms(outcome.terms, 0, units).data(), units);
      if (hermite_) {
        outcome.values.push_back(*std::min_element(t.begin(), t.end()));
        outcome.values.push_back(*std::max_element(t.begin(), t.end()));
      }
      if (!context.detailed) return outcome;
      report_fits(outcome, fits[lane]);
      outcome.units.emplace_back("pvalue",
                                 by_unit(units, [&](Index i) { return probability_of(t[i]); }));
      outcome.units.emplace_back("critical_5", std::vector<double>(units, normal_quantile(0.05)));
      if (hermite_)
        outcome.units.emplace_back("hermite_order",
                                   by_unit(units, [&](Index i) { return lane(orders[i]); }));
      outcome.capped = flagged_units(capped);
      return outcome;
    });
  }

  int panels_held() const override {
    return covariates_.source == Covariates::Source::principal_component;
  }

  std::vector<double> combine(const double* sums, Index units) const override {
    return {sums[0] / std::sqrt(static_cast<double>(units))};
  }

  /// The minimum and the maximum of N independent standard normals.
  Distribution distribution(std::size_t row, const Outcome& observed) const override {
    const double n = static_cast<double>(observed.terms.rows);
    if (row == 0) return normal_distribution(Tail::lower);
    if (row == 1)
      return {[n](double t) { return std::max(-std::expm1(n * normal_log_cdf(-t)), 1e-300); }, {}};
    return {[n](double t) { return std::max(std::exp(n * normal_log_cdf(t)), 1e-300); }, {}};
  }

 private:
  static Traits describe(const Covariates& covariates, bool hermite) {
    Traits traits{
        make_key(std::string("iv"), hermite, covariates.source, covariates.lags, covariates.leads),
        {{"average"}}};
    if (hermite) traits.rows.insert(traits.rows.end(), {{"minimum"}, {"maximum"}});
    traits.null = NullModel::Kind::covariates;
    traits.sees_lines = covariates.source != Covariates::Source::given;
    traits.additive = !hermite;
    traits.cost = 15;
    return traits;
  }

  Covariates covariates_;
  bool hermite_;
};

}  // namespace

StatisticPtr chang_iv(const Options& options) {
  return std::make_shared<NonlinearIv>(options, Covariates{}, false);
}

StatisticPtr chang_song(const Options& options, const Covariates& covariates) {
  return std::make_shared<NonlinearIv>(options, covariates, true);
}

}  // namespace panelroots
