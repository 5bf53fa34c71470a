#include "series/fault.hpp"

#include <algorithm>
#include <mutex>

namespace panelroots {

UnitFault too_short(Index rows, Index coefficients) {
  return {Cause::too_short, "is too short: " + std::to_string(rows) + " usable row(s) for " +
                                std::to_string(coefficients) + " coefficient(s), where " +
                                std::to_string(coefficients + kFewestDegrees) + " are needed"};
}

UnitFault fitted_exactly() {
  return {Cause::no_variation, "is fitted exactly, so it has no random part"};
}

UnitFault collinear_regressors(int variable) {
  return {Cause::collinear,
          variable > 0 ? "is constant, or collinear with the other regressors"
                       : "varies too little: its regressors are collinear",
          variable};
}

void for_each_unit(Index units, Index periods, const Execution& execution,
                   const std::function<void(Index, int)>& body) {
  std::vector<Problem> problems;
  std::mutex mutex;
  const Index chunk = std::max<Index>(1, 8192 / periods);
  parallel_for(units, chunk, execution, [&](Index first, Index last, int worker) {
    for (Index i = first; i < last; ++i) {
      try {
        body(i, worker);
      } catch (const UnitFault& fault) {
        const std::lock_guard lock(mutex);
        problems.push_back(fault.of(i));
      }
    }
  });
  if (problems.empty()) return;
  std::sort(problems.begin(), problems.end(),
            [](const Problem& a, const Problem& b) { return a.unit < b.unit; });
  throw DataError(std::move(problems));
}

}  // namespace panelroots
