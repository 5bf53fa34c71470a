// From simulated statistics of units to their laws, one for each kind of trend.
#pragma once

#include "panelroots/statistic.hpp"

namespace panelroots {

class TrendGroups {
 public:
  TrendGroups(const Options& options, Index units);

  Index count() const { return static_cast<Index>(sizes_.size()); }
  Index smallest() const;

  /// From draws with a row a panel, a table for the cache: a row of quantiles for each group, each
  /// followed by the units' correlation if that is `wanted` and beyond Monte Carlo error, or 0.
  Grid tabulate(const Grid& draws, bool wanted) const;
  UnitLaws laws(const Grid& table) const;

 private:
  std::vector<int> group_of_unit_;
  std::vector<Index> sizes_;
};

}  // namespace panelroots
