#include "unitroot/factor_test.hpp"

namespace panelroots {

namespace {

Traits describe_factor_test(std::string key, std::vector<Row> rows) {
  Traits traits{std::move(key), std::move(rows)};
  traits.balanced_only = true;
  traits.cost = 25;
  return traits;
}

}  // namespace

FactorTest::FactorTest(const Options& options, const Factors& factors, std::string key,
                       std::vector<Row> rows)
    : LaneStatistic(options, describe_factor_test(std::move(key), std::move(rows))),
      factors_(factors),
      trend_(common_trend(options)) {}

FactorTest::Removed FactorTest::factors_of(const Sample& sample, const Context& context) const {
  if (context.observed) return state_of<Removed>(*context.observed);
  const Index periods = sample.y.periods();
  if (periods < 8) throw DataError(Cause::too_short, "is too short: a factor test needs 8 periods");
  const Index limit = std::min(sample.y.units() - (options().demean ? 1 : 0), periods - 3) - 1;
  if (factors_.count > limit) {
    throw DataError(Cause::too_many_factors, "is too small for " + std::to_string(factors_.count) +
                                                 " factors: at most " + std::to_string(limit) +
                                                 " can be removed");
  }
  if (factors_.count >= 0) return {factors_.count, false};
  Factors search = factors_;
  search.max_count = static_cast<int>(std::min<Index>(search.max_count, limit));
  const int count = choose_factors(to_matrix(sample.y.values), search, context.execution).count;
  return {count, search.criterion != FactorCriterion::gr && count > 0 &&
                     count == search.max_count && limit > 1};
}

void FactorTest::report_factors(Outcome& outcome, Removed removed, const Matrix& loadings) {
  removed.loadings = loadings.transpose();
  outcome.tables.emplace_back("loadings", to_grid(removed.loadings * std::sqrt(loadings.cols())));
  outcome.details.emplace_back("n_factors", removed.count);
  if (removed.at_limit) {
    outcome.notes.emplace_back("The criterion chose the most factors that it was allowed, " +
                                   std::to_string(removed.count) +
                                   ". It tends to with fewer than about 20 units.",
                               Cause::too_many_factors);
  }
  outcome.state = std::move(removed);
}

NullModel FactorTest::null_model(const Outcome& observed) const {
  NullModel model;
  model.factors = state_of<Removed>(observed).count;
  return model;
}

}  // namespace panelroots
