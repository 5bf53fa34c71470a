// Chang (2002) and Chang and Song (2009): t-ratios that instrument the lagged level with an
// integrable function of itself, and so are standard normal under the null.
#include <algorithm>
#include <numeric>

#include "panel/key.hpp"
#include "panelroots/unitroot.hpp"
#include "regression/covariates.hpp"
#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// Levels are scaled by this over sd(dy) sqrt(T) before the instrument is taken.
constexpr double kChangScale = 3, kHermiteScale = 1.5;
constexpr Index kMostHermiteUnits = 1000;

/// Each value less the deterministics fitted to the observations up to it.
Vector recursively_detrended(const Vector& y, int terms) {
  Vector e = y;
  double n = 0, mean = 0, time = 0, along = 0, spread = 0;
  for (Index t = 0; terms > 0 && t < y.size(); ++t) {
    if (std::isnan(y[t])) continue;
    const double step = t - time;
    ++n;
    mean += (y[t] - mean) / n;
    time += step / n;
    along += step * (y[t] - mean);
    spread += step * (t - time);
    e[t] = y[t] - mean - (terms > 1 && n > 1 ? along / spread * (t - time) : 0.0);
  }
  return e;
}

/// The orthonormal Hermite function of this order, up to a constant.
Vector hermite_function(const Vector& x, Index order) {
  Vector now = (-0.5 * x.array().square()).exp(), before = Vector::Zero(x.size());
  for (Index k = 0; k < order; ++k) {
    before = std::sqrt(2.0 / (k + 1)) * x.cwiseProduct(now) - std::sqrt(k / (k + 1.0)) * before;
    now.swap(before);
  }
  return order % 4 == 1 ? now : Vector(-now);
}

/// Order 0 is Chang's x exp(-|x|).
double instrumented_ratio(const Variable& y, Index unit, int terms,
                          const CovariateRegression& regression, Index order) {
  const Vector levels = recursively_detrended(series_of(y, unit, terms > 0), terms);
  const Vector raw = differences(series_of(y, unit));
  const Vector changes = zero_filled(detrended(raw, terms == 2 ? 1 : 0));
  const Matrix& z = regression.matrix();
  const Index n = z.rows(), controls = z.cols() - terms - 2, length = y.coverage->count(unit, 1);

  // Columns: covariates and lags, then the instrument, the level and dy.
  Matrix w(n, controls + 3);
  w.leftCols(controls) = z.middleCols(terms + 1, controls);
  w.col(controls + 2) = z.col(z.cols() - 1);
  for (Index r = 0; r < n; ++r) w(r, controls + 1) = levels[regression.rows()[r] - 1];
  const double drift = terms == 2 ? zero_filled(raw).sum() / length : 0.0;
  for (Index c = 0; c < controls; ++c) {
    const bool covariate = c < regression.covariate_terms();
    w.col(c).array() -= covariate ? (terms > 0 ? w.col(c).mean() : 0.0) : drift;
  }
  w.col(controls + 2).array() -= drift;
  const double scale = (order == 0 ? kChangScale : kHermiteScale) /
                       std::sqrt(sum_of_squares(changes) * (length + 1) / length);
  const Vector x = scale * w.col(controls + 1);
  w.col(controls) =
      order == 0 ? Vector(x.array() * (-x.array().abs()).exp()) : hermite_function(x, order);

  const Matrix g = LeastSquares(w).purged_gram(controls, 3);
  if (!(g(0, 0) > 0) || g(0, 1) == 0) {
    throw UnitFault{Cause::far_from_zero, "lies so far from zero that its instrument vanishes"};
  }
  const double slope = g(0, 2) / g(0, 1);
  const double rss =
      std::max(g(2, 2) - 2 * slope * g(1, 2) + slope * slope * g(1, 1), 1e-16 * g(2, 2));
  return slope * std::abs(g(0, 1)) / std::sqrt(g(0, 0)) / std::sqrt(rss / n);
}

/// The paper gives the i-th unit the order 2i - 1. Units are ranked by the kurtosis of their
/// changes, so that the result does not depend on the order of the columns.
std::vector<double> hermite_orders(const Variable& y) {
  const auto kurtosis = by_unit(y.units(), [&](Index i) {
    const Vector d = zero_filled(detrended(differences(series_of(y, i)), 1)).normalized();
    return d.array().square().square().sum() * y.coverage->count(i, 1);
  });
  std::vector<Index> ranked(y.units());
  std::iota(ranked.begin(), ranked.end(), 0);
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](Index a, Index b) { return kurtosis[a] < kurtosis[b]; });
  std::vector<double> orders(y.units());
  for (Index k = 0; k < y.units(); ++k) orders[ranked[k]] = 2.0 * k + 1;
  return orders;
}

class NonlinearIv final : public Statistic {
 public:
  NonlinearIv(const Options& options, const Covariates& covariates, bool hermite)
      : Statistic(options, describe(covariates, hermite)),
        covariates_(covariates),
        hermite_(hermite) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Index units = sample.y.units();
    if (hermite_ && units > kMostHermiteUnits) {
      throw DataError(Cause::too_many_units,
                      "has more than 1,000 units, and chang_song is meant for a few");
    }
    OwnedSample owned(sample);
    prepare_covariates(owned, options(), covariates_, context.execution);
    const auto orders = hermite_ ? hermite_orders(sample.y) : std::vector<double>(units);
    std::vector<UnitFit> fits(units);
    std::vector<char> capped(units);
    Outcome outcome;
    outcome.terms = Grid(units, 1);
    std::vector<double>& t = outcome.terms.values;
    for_each_unit(units, sample.y.periods(), context.execution, [&](Index i) {
      const CovariateRegression regression(owned.sample(), i, options(), covariates_);
      if (context.detailed) fits[i] = regression.estimate(true).fit;
      capped[i] = regression.capped();
      t[i] = instrumented_ratio(owned.sample().y, i, options().terms_of(i), regression,
                                static_cast<Index>(orders[i]));
    });
    const double sum = mean_of(t) * units;
    outcome.values = combine(&sum, units);
    if (hermite_) {
      outcome.values.push_back(*std::min_element(t.begin(), t.end()));
      outcome.values.push_back(*std::max_element(t.begin(), t.end()));
    }
    outcome.unit_values = t;
    if (!context.detailed) return outcome;
    report_fits(outcome, t, fits);
    outcome.units.emplace_back("pvalue",
                               by_unit(units, [&](Index i) { return probability_of(t[i]); }));
    outcome.units.emplace_back("critical_5", std::vector<double>(units, normal_quantile(0.05)));
    if (hermite_) outcome.units.emplace_back("hermite_order", orders);
    outcome.capped = flagged_units(capped);
    return outcome;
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
