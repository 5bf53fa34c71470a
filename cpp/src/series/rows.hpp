// The periods that a series has, or that a regression uses.
#pragma once

#include <functional>

#include "panelroots/panel.hpp"

namespace panelroots {

/// The periods of `runs` that have `back` more before them and `ahead` more after.
struct Rows {
  Coverage::Runs runs;
  int back = 0, ahead = 0;

  /// Those that are left if each row needs this many more.
  Rows needing(int lags, int leads = 0) const { return {runs, back + lags, ahead + leads}; }

  /// Calls body(from, to) on each stretch of them.
  template <class Body>
  void for_each(Body body) const {
    for (const Run& run : runs) {
      if (run.begin + back < run.end - ahead) body(run.begin + back, run.end - ahead);
    }
  }
  template <class Body>
  void for_each_period(Body body) const {
    for_each([&](int from, int to) {
      for (int t = from; t < to; ++t) body(t);
    });
  }
  int count() const {
    int total = 0;
    for_each([&](int from, int to) { total += to - from; });
    return total;
  }
  /// From the first to the last.
  Run span() const {
    Run all{0, 0};
    for_each([&](int from, int to) { all = {all.end > all.begin ? all.begin : from, to}; });
    return all;
  }
};

/// A coverage with one unit serves every unit.
inline Rows rows_of(const Coverage& coverage, Index unit) {
  return {coverage.runs(coverage.units() == 1 ? 0 : unit)};
}

using CoveragePtr = std::shared_ptr<const Coverage>;

CoveragePtr coverage_where(Index periods, Index units,
                           const std::function<bool(Index period, Index unit)>& observed);
/// The cells that both have. `other` has the same units, or one.
CoveragePtr intersection(const CoveragePtr& coverage, const Coverage& other);
/// For each period, the number of units that have it and the `back` periods before.
std::vector<int> units_by_period(const Coverage& coverage, int back = 0);
/// The periods in which `counts` is not zero, as one unit.
CoveragePtr periods_with_any(const std::vector<int>& counts);

}  // namespace panelroots
