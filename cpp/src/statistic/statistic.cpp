// What a Statistic does unless it says otherwise.
#include "statistic/statistic.hpp"

#include "statistic/distributions.hpp"
#include "statistic/formula.hpp"

namespace panelroots {

std::vector<double> Statistic::combine(const double*, Index) const {
  throw std::logic_error("this statistic is not additive");
}

Distribution Statistic::distribution(std::size_t row, const Outcome&) const {
  return normal_distribution(traits_.rows[row].tail);
}

NullModel Statistic::null_model(const Outcome&) const {
  NullModel model;
  model.kind = traits_.null;
  const std::vector<Grid>& terms = options_.deterministic;
  if (terms.empty() || model.integrates(0)) return model;
  model.fitted_terms = [&terms](Index unit) {
    Grid columns(terms[0].rows, static_cast<Index>(terms.size()));
    for (Index c = 0; c < columns.cols; ++c) {
      for (Index t = 0; t < columns.rows; ++t) {
        const double value = terms[c](t, terms[c].cols == 1 ? 0 : unit);
        columns(t, c) = std::isfinite(value) ? value : 0;  // outside the unit's periods
      }
    }
    return columns;
  };
  return model;
}

double Statistic::from_pivot(double pivot, const Outcome&) const { return pivot; }

Outcome LaneStatistic::evaluate(const Sample& sample, const Context& context) const {
  DataPanel<double> panel(sample, context.execution, options().reference_solver);
  Outcome result;
  try {
    run(panel, {context, [&](Lane, Outcome&& outcome) { result = std::move(outcome); }});
  } catch (const UnitFault& fault) {  // of the units taken together
    throw DataError(fault.cause, fault.reason, fault.variable);
  }
  return result;
}

}  // namespace panelroots
