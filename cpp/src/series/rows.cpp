#include "series/rows.hpp"

#include <numeric>

#include "panel/prepare.hpp"

namespace panelroots {

CoveragePtr coverage_where(Index periods, Index units,
                           const std::function<bool(Index, Index)>& observed) {
  Grid cells(periods, units);
  for (Index t = 0; t < periods; ++t) {
    for (Index i = 0; i < units; ++i) cells(t, i) = observed(t, i) ? 0 : kMissing;
  }
  return std::make_shared<Coverage>(cells.view());
}

CoveragePtr intersection(const CoveragePtr& coverage, const Coverage& other) {
  if (other.balanced() || other.fingerprint() == coverage->fingerprint()) return coverage;
  const Index periods = other.periods();
  std::vector<char> count(periods * coverage->units());
  for (Index i = 0; i < coverage->units(); ++i) {
    for (const Coverage* each : {coverage.get(), &other})
      rows_of(*each, i).for_each_period([&](int t) { ++count[i * periods + t]; });
  }
  return coverage_where(periods, coverage->units(),
                        [&](Index t, Index i) { return count[i * periods + t] == 2; });
}

std::vector<int> units_by_period(const Coverage& coverage, int back) {
  std::vector<int> count(coverage.periods() + 1);
  for (Index i = 0; i < coverage.units(); ++i)
    Rows{coverage.runs(i), back}.for_each([&](int from, int to) { ++count[from], --count[to]; });
  count.pop_back();
  std::partial_sum(count.begin(), count.end(), count.begin());
  return count;
}

CoveragePtr periods_with_any(const std::vector<int>& counts) {
  return coverage_where(static_cast<Index>(counts.size()), 1,
                        [&](Index t, Index) { return counts[t] > 0; });
}

}  // namespace panelroots
