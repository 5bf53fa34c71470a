// Breuer, McNown and Wallace (2002): ADF regressions estimated jointly by one-step feasible GLS.
#include <algorithm>

#include "regression/series.hpp"
#include "regression/stability.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

constexpr Index kMostCoefficients = 4000;

class Suradf final : public Statistic {
 public:
  explicit Suradf(const Options& options) : Statistic(options, describe()) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Index units = sample.y.units(), periods = sample.y.periods();
    DataPanel<double> panel(sample, context.execution);
    std::vector<UnitFit> fits = UnitTests<double>(panel, options(), UnitTest::adf, false).fits[{}];
    int most = 0;
    std::vector<Index> start{0};
    for (const UnitFit& fit : fits) {
      most = std::max(most, fit.lags);
      start.push_back(start.back() + fit.coefficients);
    }
    const Index n = periods - most - 1, size = start.back();
    if (units + most + 3 > n || size > kMostCoefficients) {
      throw DataError(
          Cause::too_many_units,
          "has " + std::to_string(units) + " units and " + std::to_string(n) +
              " usable periods; suradf needs many more periods than units, and at most 4,000 "
              "coefficients");
    }

    // Every equation uses the rows of the longest lag; each unit's level is its last regressor.
    Matrix x(n, size), y(n, units), errors(n, units);
    for_each_unit(units, periods, context.execution, [&](Index i) {
      const Vector levels = series_of(sample.y, i, options().terms_of(i) > 0),
                   changes = differences(levels);
      Design design(periods, options().terms_of(i));
      const Matrix z = design.add_lags(changes, 1, fits[i].lags)
                           .add(levels, 1)
                           .require(changes, most)
                           .add(changes)
                           .build();
      const Index k = z.cols() - 1;
      const LeastSquares fit(z);
      require_sound(fit, k);
      x.middleCols(start[i], k) = z.leftCols(k);
      y.col(i) = z.col(k);
      errors.col(i) = fit.residuals(z, k);
      fits[i].rows = static_cast<int>(n);
    });
    const Matrix covariance = gram(errors) / n, root = cholesky_factor(covariance, 1e-10);
    if (root.size() == 0)
      throw DataError(Cause::collinear,
                      "has units whose residuals are collinear, as after demeaning; leave one out");
    const Matrix precision = inverse_from_cholesky(root), weighted_y = product(y, precision);
    Matrix normal = gram(x, context.execution);
    Vector right(size);
    for (Index i = 0; i < units; ++i) {
      const Index k = start[i + 1] - start[i];
      for (Index j = 0; j < units; ++j)
        normal.block(start[j], start[i], start[j + 1] - start[j], k) *= precision(j, i);
      for (Index c = start[i]; c < start[i + 1]; ++c) right[c] = dot(x.col(c), weighted_y.col(i));
    }
    const Matrix factor = cholesky_factor(normal, 1e-15);
    if (factor.size() == 0)
      throw DataError(Cause::collinear,
                      "has collinear regressors; look for explosive or repeated units");
    const Matrix variance = inverse_from_cholesky(factor);

    Outcome outcome;
    outcome.unit_statistics = by_unit(units, [&](Index i) {
      const Index level = start[i + 1] - 1;
      return dot(variance.col(level), right) / std::sqrt(variance(level, level));
    });
    outcome.values = {mean_of(outcome.unit_statistics)};
    if (!context.detailed) return outcome;
    for (Index i = 0; i < units; ++i) fits[i].statistic = outcome.unit_statistics[i];
    report_fits(outcome, fits);
    outcome.capped = LagPlan(panel.coverage(), options()).capped;
    const Vector scale = covariance.diagonal().cwiseSqrt().cwiseInverse();
    FittedSystem system{to_grid(scale.asDiagonal() * covariance * scale.asDiagonal()),
                        null_dynamics(sample.y, fits, context.execution), static_cast<double>(n)};
    outcome.tables = {{"correlations", system.correlations},
                      {"lag_coefficients", system.lag_coefficients}};
    outcome.state = std::move(system);
    return outcome;
  }

  /// The null has the estimated correlations and short-run dynamics. Sample correlations overstate
  /// dependence by their own noise, so they are shrunk as in Schafer and Strimmer (2005).
  NullModel null_model(const Outcome& observed) const override {
    const FittedSystem& system = state_of<FittedSystem>(observed);
    Matrix correlations = to_matrix(system.correlations.view());
    correlations.diagonal().setZero();
    const double noise =
        ((1 - correlations.array().square()).square().sum() - correlations.rows()) / system.rows;
    correlations *= std::max(0.0, 1 - noise / correlations.squaredNorm());
    correlations.diagonal().setOnes();
    NullModel model;
    model.mixing = to_grid(cholesky_factor(correlations));
    model.autoregression = system.lag_coefficients;
    return model;
  }

 private:
  struct FittedSystem {
    Grid correlations, lag_coefficients;
    double rows;
  };

  Grid null_dynamics(const Variable& y, const std::vector<UnitFit>& fits,
                     const Execution& execution) const {
    std::vector<int> lags;
    for (const UnitFit& fit : fits) lags.push_back(fit.lags);
    Matrix coefficients = autoregression_of_changes(y, with_lags(options(), lags), execution);
    for (Index i = 0; i < coefficients.cols(); ++i) stabilise(coefficients.col(i));
    return to_grid(coefficients);
  }

  static Traits describe() {
    Traits traits{"suradf", {{"mean_t"}}};
    traits.has_formula = false;
    traits.balanced_only = traits.ranks_units = traits.pairwise = true;
    traits.cost = 3;
    return traits;
  }
};

}  // namespace

StatisticPtr suradf(const Options& options) { return std::make_shared<Suradf>(options); }

}  // namespace panelroots
