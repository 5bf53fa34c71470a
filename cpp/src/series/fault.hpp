// What can be wrong with one unit, and the loop that reports every unit at fault.
#pragma once

#include <functional>

#include "panelroots/panel.hpp"
#include "runtime/execution.hpp"

namespace panelroots {

/// A regression needs this many more rows than coefficients, so that its t-ratio has a variance.
constexpr int kFewestDegrees = 3;

/// Thrown by work on one unit; for_each_unit gathers them into a DataError.
struct UnitFault {
  explicit UnitFault(std::string text, int of_variable = 0)
      : UnitFault(Cause::other, std::move(text), of_variable) {}
  UnitFault(Cause kind, std::string text, int of_variable = 0)
      : cause(kind), reason(std::move(text)), variable(of_variable) {}

  Problem of(Index unit) const { return {unit, reason, variable, -1, cause}; }

  Cause cause;
  std::string reason;
  int variable;
};

UnitFault too_short(Index rows, Index coefficients);
UnitFault fitted_exactly();
/// `variable` is the x at fault, or 0 if the unit's own terms are.
UnitFault collinear_regressors(int variable = 0);

/// Runs body(unit, worker) in parallel, then throws one DataError that names every faulty unit.
void for_each_unit(Index units, Index periods, const Execution& execution,
                   const std::function<void(Index, int)>& body);
inline void for_each_unit(Index units, Index periods, const Execution& execution,
                          const std::function<void(Index)>& body) {
  for_each_unit(units, periods, execution, [&](Index unit, int) { body(unit); });
}

}  // namespace panelroots
