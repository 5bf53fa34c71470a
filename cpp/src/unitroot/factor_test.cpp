#include "unitroot/factor_test.hpp"

#include <algorithm>

#include "panel/key.hpp"
#include "regression/long_run.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

struct FactorsRemoved {
  int count;
};

Traits describe_factor_test(std::string key, std::vector<Row> rows) {
  Traits traits{std::move(key), std::move(rows)};
  traits.balanced_only = true;
  traits.cost = 25;
  return traits;
}

}  // namespace

Nuisance::Nuisance(const Matrix& errors, const LongRun& spec, const Execution& execution)
    : variances(errors.cols()), long_run_variances(errors.cols()) {
  for_each_unit(errors.cols(), errors.rows(), execution, [&](Index i) {
    variances[i] = sum_of_squares(errors.col(i)) / errors.rows();
    long_run_variances[i] = prewhitened_variance(errors.col(i), spec);
  });
  variance = variances.mean();
  long_run = long_run_variances.mean();
  fourth = long_run_variances.squaredNorm() / errors.cols();
  one_sided = (long_run - variance) / 2;
}

PooledAutoregression::PooledAutoregression(const Matrix& levels)
    : residuals(panel_differences(levels, false)) {
  const auto lagged = levels.topRows(levels.rows() - 1);
  lagged_ss = lagged.squaredNorm();
  cross = lagged.cwiseProduct(residuals).sum();
  residuals -= cross / lagged_ss * lagged;
}

FactorTest::FactorTest(const Options& options, const Factors& factors, std::string key,
                       std::vector<Row> rows)
    : Statistic(options, describe_factor_test(std::move(key), std::move(rows))),
      factors_(factors),
      trend_(common_trend(options)) {}

Outcome FactorTest::evaluate(const Sample& sample, const Context& context) const {
  Matrix levels = to_matrix(sample.y.values);
  if (levels.rows() < 8)
    throw DataError(Cause::too_short, "is too short: a factor test needs 8 periods");
  const Index limit = std::min(levels.cols() - (options().demean ? 1 : 0), levels.rows() - 3) - 1;
  if (factors_.count > limit) {
    throw DataError(Cause::too_many_factors, "is too small for " + std::to_string(factors_.count) +
                                                 " factors: at most " + std::to_string(limit) +
                                                 " can be removed");
  }
  int count = context.observed ? state_of<FactorsRemoved>(*context.observed).count : factors_.count;
  Factors search = factors_;
  search.max_count = static_cast<int>(std::min<Index>(search.max_count, limit));
  const bool chosen = count < 0;
  if (chosen) count = choose_factors(levels, search, context.execution).count;
  const double scale = panel_differences(levels, false).cwiseAbs().maxCoeff();
  levels /= scale;
  Outcome outcome = test(std::move(levels), count, scale, context);
  outcome.state = FactorsRemoved{count};
  if (!context.detailed) return outcome;
  outcome.details.emplace_back("n_factors", count);
  if (chosen && search.criterion != FactorCriterion::gr && count > 0 && count == search.max_count &&
      limit > 1) {
    outcome.notes.push_back(
        "The criterion chose the most factors that it was allowed, " + std::to_string(count) +
        ". It tends to with fewer than about 20 units; n_factors=\"gr\" does not.");
  }
  return outcome;
}

NullModel FactorTest::null_model(const Outcome& observed) const {
  NullModel model;
  model.factors = state_of<FactorsRemoved>(observed).count;
  return model;
}

void FactorTest::test_defactored(Outcome& outcome, const Matrix& rest, const Matrix& loadings,
                                 const Context& context) const {
  const Variable variable{view_of(rest), std::make_shared<Coverage>(rest.rows(), rest.cols())};
  UnitResults results = test_units(variable, options(), UnitTest::adf, context);
  if (context.detailed) {
    report_unit_tests(outcome, results, options(), UnitTest::adf);
    outcome.tables.emplace_back("loadings", to_grid(loadings * std::sqrt(rest.cols())));
  }
  outcome.unit_values = std::move(results.statistics);
}

}  // namespace panelroots
