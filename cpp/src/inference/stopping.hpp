// How many replications a p-value gets.
#pragma once

#include "statistic/statistic.hpp"

namespace panelroots {

/// Looks at the draws at fixed counts, and stops once more could not move the p-value across 1%, 5%
/// or 10% (Besag and Clifford 1991; Gandy 2009). It sees only the draws, never the clock or the
/// threads, so a seed always gives the same answer.
class StoppingRule {
 public:
  /// Exactly `reps`.
  static StoppingRule exactly(Index reps) { return {reps, reps}; }
  /// For replications that each cost `work`, in cells of an ADF regression. Draws that are `kept`
  /// for later calls are worth more.
  static StoppingRule by_cost(double work, bool kept);

  Index first() const { return first_; }
  Index most() const { return most_; }
  /// The count at which to look next; `reps` itself to stop. `distribution` is that of the `reps`
  /// draws.
  Index next(Index reps, const Distribution& distribution, double value) const;

 private:
  StoppingRule(Index first, Index most) : first_(first), most_(most) {}

  Index first_, most_;
};

/// The Monte Carlo standard error of a p-value from `reps` draws.
double pvalue_error(double pvalue, Index reps);

}  // namespace panelroots
