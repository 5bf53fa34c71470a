// Johansen's (1991) rank tests in each unit, combined as by Maddala and Wu (1999), and averaged as
// by Larsson, Lyhagen and Lothgren (2001).
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "cointegration/system.hpp"
#include "panel/key.hpp"
#include "regression/deterministic.hpp"
#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// The mean and variance of a limit distribution, as linear functions of five terms in the number
/// of trends.
struct GammaSurface {
  std::array<double, 5> mean, variance;

  Moments at(const std::array<double, 5>& terms) const {
    return {std::inner_product(terms.begin(), terms.end(), mean.begin(), 0.0),
            std::inner_product(terms.begin(), terms.end(), variance.begin(), 0.0)};
  }
};

/// From the gamma distribution with these moments.
double gamma_pvalue(double statistic, const Moments& moments) {
  const double m = moments.mean, v = moments.variance;
  return std::max(chi_square_sf(2 * statistic * m / v, 2 * m * m / v), 1e-300);
}

// Doornik (1998), for no constant, a restricted constant, a free one and a restricted trend.
// clang-format off
/// In g^2, g, 1, [g = 1] and [g = 2].
constexpr GammaSurface kTraceSurfaces[4] = {
    {{2, -1, 0.07, 0.07, 0},         {3, -0.33, -0.55, 0, 0}},
    {{2, 2.01, 0, 0.06, 0.05},       {3, 3.6, 0.75, -0.4, -0.3}},
    {{2, 1.05, -1.55, -0.5, -0.23},  {3, 1.8, 0, -2.8, -1.1}},
    {{2, 4.05, 0.5, -0.23, -0.07},   {3, 5.7, 3.2, -1.3, -0.5}}};
/// In sqrt(g), g, 1, [g = 1] and [g = 2].
constexpr GammaSurface kMaxEigenSurfaces[4] = {
    {{-2.7764, 6.0019, -2.7558, 0.67185, 0.1149},    {14.714, 1.8806, -15.499, 1.1136, 0.070508}},
    {{-2.3669, 5.9498, 0.43402, 0.04836, 0.018198},  {12.058, 2.2231, -7.9064, 0.58592, -0.034324}},
    {{-1.5666, 5.8271, -1.6487, -1.6118, -0.25949},  {13.074, 2.0785, -9.7846, -3.368, -0.24528}},
    {{-1.7552, 5.8658, 2.5595, -0.34443, -0.077991}, {12.841, 1.9955, -5.5428, 1.2425, 0.41949}}};
// clang-format on

class JohansenFisher final : public Statistic {
  static constexpr int kRows = 3;

 public:
  JohansenFisher(const Options& options, int rank, bool restricted)
      : Statistic(options, describe(rank, restricted)),
        rank_(rank),
        terms_(deterministic_terms(common_trend(options))),
        restricted_(restricted && terms_ > 0) {
    if (rank < 0) throw OptionError("rank", "must not be negative");
    if (options.lag_rule != LagRule::fixed) {
      throw OptionError("lags", "must be a whole number, or one per unit, for this test");
    }
    if (terms_ == 2 && !restricted) {
      throw OptionError(
          "restricted",
          "is not possible with a linear trend: a free trend would make the levels quadratic");
    }
  }

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    OwnedSample owned(sample);
    prepare_system(owned, context.detailed);
    remove_deterministic(owned, options());
    const Index units = sample.y.units(), variables = static_cast<Index>(sample.size());
    if (rank_ >= variables) {
      throw OptionError("rank", "must be less than " + std::to_string(variables) +
                                    ", the number of variables in y and x");
    }
    Matrix ratios(variables, units);
    std::vector<double> rows(units);
    Outcome outcome;
    outcome.terms = Grid(units, kRows);
    outcome.unit_statistics.resize(units);
    for_each_unit(units, sample.y.periods(), context.execution, [&](Index i) {
      if (context.detailed) {  // names an x that repeats the others
        const UnitSystem system(owned.sample(), i, terms_);
        const LeastSquares fit(system.levels(false).build());
        system.require_sound_levels(fit, fit.regressors());
      }
      ratios.col(i) = likelihood_ratios(unit_series(owned.sample(), i, !context.detailed),
                                        options().lags_of(i), rows[i]);
      outcome.unit_statistics[i] = ratios.col(i).tail(variables - rank_).sum();
      const auto terms = terms_of(ratios.col(i), rank_);
      std::copy(terms.begin(), terms.end(), outcome.terms.row(i));
    });
    outcome.values = combine(sum_terms(outcome.terms, 0, units).data(), units);
    if (!context.detailed) return outcome;

    const auto chance = [&](int k) {
      return by_unit(units, [&](Index i) { return pvalues(ratios.col(i), rank_)[k]; });
    };
    outcome.units = {{"statistic", outcome.unit_statistics},
                     {"pvalue", chance(0)},
                     {"max_eigen", by_unit(units, [&](Index i) { return ratios(rank_, i); })},
                     {"lags", by_unit(units, [&](Index i) { return options().lags_of(i); })},
                     {"nobs", rows}};
    Grid ranks(variables, kRows + 1);  // the rows, and then the mean trace
    for (Index rank = 0; rank < variables; ++rank) {
      double* const row = ranks.row(rank);
      for (Index i = 0; i < units; ++i) {
        const auto terms = terms_of(ratios.col(i), rank);
        for (int k = 0; k < kRows; ++k) row[k] += terms[k];
      }
      std::copy_n(combine(row, units).begin(), kRows, row);
      row[kRows] = ratios.bottomRows(variables - rank).sum() / units;
    }
    outcome.tables = {{"ranks", std::move(ranks)}};
    return outcome;
  }

  std::vector<double> combine(const double* sums, Index units) const override {
    return {sums[0], sums[1], sums[2] / std::sqrt(static_cast<double>(units))};
  }

  Distribution distribution(std::size_t row, const Outcome& observed) const override {
    return row < 2 ? chi_square_distribution(2.0 * observed.terms.rows)
                   : Statistic::distribution(row, observed);
  }

  NullModel null_model(const Outcome&) const override {
    NullModel model;
    model.drifts = true;
    return model;
  }

 private:
  /// A null panel holds only walks. Its first `rank` become their own changes, which are
  /// stationary, so that the system has the rank that is tested.
  std::vector<Vector> unit_series(const Sample& sample, Index unit, bool null_panel) const {
    std::vector<Vector> z;
    for (std::size_t v = 0; v < sample.size(); ++v) {
      z.push_back(series_of(sample.variable(v), unit, terms_ > 0));
      if (!null_panel || static_cast<int>(v) >= rank_) continue;
      const Vector changes = detrended(differences(z[v]), 1);
      z[v] = changes.array().isNaN().select(0 * z[v], changes);
    }
    return z;
  }

  /// -n ln(1 - l) for each squared canonical correlation l, the largest first.
  Vector likelihood_ratios(const std::vector<Vector>& z, int lags, double& rows) const {
    const Index count = static_cast<Index>(z.size()), periods = z[0].size();
    const Index levels = count + restricted_;
    std::vector<Vector> dz;
    for (const Vector& series : z) dz.push_back(differences(series));
    const Vector last = Vector::LinSpaced(periods, 1, terms_ == 2 ? periods : 1);
    Design design(periods, terms_ - restricted_);
    for (const Vector& changes : dz) design.add_lags(changes, 1, lags);
    if (restricted_) design.add(last);
    for (const Vector& series : z) design.add(series, 1);
    for (const Vector& changes : dz) design.add(changes);
    const LeastSquares fit(design.build());
    require_sound(fit, fit.regressors());
    const Matrix root =
        cholesky_factor(fit.purged_gram(design.columns() - levels - count, levels + count));
    if (root.size() == 0) {
      throw UnitFault{Cause::collinear, "has changes that the other variables explain exactly"};
    }
    // The eigenvalues of (residual products)^-1 (explained products) are l / (1 - l).
    const Matrix explained =
        solve(root.bottomRightCorner(count, count), root.bottomLeftCorner(count, levels));
    rows = static_cast<double>(fit.rows());
    const Vector odds = symmetric_spectrum(gram(explained.transpose()), false).values;
    return rows * odds.array().max(0.0).log1p();
  }

  /// Of the limit distributions of the trace and of the largest term.
  std::array<Moments, 2> moments(Index trends) const {
    const int model = terms_ == 1 ? 2 - restricted_ : terms_ == 2 ? 3 : 0;
    const double g = static_cast<double>(trends), one = trends == 1, two = trends == 2;
    return {kTraceSurfaces[model].at({g * g, g, 1, one, two}),
            kMaxEigenSurfaces[model].at({std::sqrt(g), g, 1, one, two})};
  }

  std::array<double, 2> pvalues(const VectorRef& ratios, Index rank) const {
    const Index trends = ratios.size() - rank;
    const auto limits = moments(trends);
    return {gamma_pvalue(ratios.tail(trends).sum(), limits[0]),
            gamma_pvalue(ratios[rank], limits[1])};
  }

  /// What one unit adds to each row.
  std::array<double, kRows> terms_of(const VectorRef& ratios, Index rank) const {
    const Index trends = ratios.size() - rank;
    const auto p = pvalues(ratios, rank);
    const Moments trace = moments(trends)[0];
    return {-2 * std::log(p[0]), -2 * std::log(p[1]),
            (ratios.tail(trends).sum() - trace.mean) / std::sqrt(trace.variance)};
  }

  static Traits describe(int rank, bool restricted) {
    Traits traits{make_key(std::string("johansen-fisher"), rank, restricted),
                  {{"trace", Tail::upper}, {"max_eigen", Tail::upper}, {"lr_bar", Tail::upper}}};
    traits.additive = traits.demeans_x = traits.regresses_levels = true;
    traits.unit_tail = Tail::upper;
    traits.min_units = 1;
    traits.cost = 15;
    return traits;
  }

  int rank_, terms_;
  bool restricted_;
};

}  // namespace

StatisticPtr johansen_fisher(const Options& options, int rank, bool restricted) {
  return std::make_shared<JohansenFisher>(options, rank, restricted);
}

}  // namespace panelroots
