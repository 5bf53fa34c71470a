// From the units' statistics in null panels to their distributions.
#pragma once

#include "linalg/dense.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// Unit statistics on `panels` Gaussian null panels laid out like `design`, a row a panel.
Grid null_unit_statistics(const Statistic& statistic, const Sample& design, const NullModel& model,
                          Index panels, std::uint64_t seed, const Execution& execution);

/// The units' statistics in replications, in the precision that packs give them.
using UnitDraws = Eigen::Ref<const Eigen::MatrixXf>;

/// Each unit's p-value and 5% critical value.
struct UnitPvalues {
  std::vector<double> pvalues, critical_values;
};

/// From `draws`, a column a replication. One unit's draws cannot resolve the small p-values that
/// picking among many units needs, so each keeps its own centre and spread, and all share a shape.
UnitPvalues pvalues_of_units(const UnitDraws& draws, const std::vector<double>& observed, Tail tail,
                             const Execution& execution);

/// From the distributions of a Gaussian null.
UnitPvalues pvalues_of_units(const UnitDistributions& distributions,
                             const std::vector<double>& observed, Tail tail);

/// Units of a Gaussian null share a distribution if they share a trend.
class TrendGroups {
 public:
  TrendGroups(const Options& options, Index units);

  Index count() const { return static_cast<Index>(sizes_.size()); }
  Index smallest() const;

  /// From draws with a row a panel. The units' correlation is 0 unless it is `wanted`, and beyond
  /// Monte Carlo error.
  UnitDistributions distributions(const Grid& draws, bool wanted) const;

 private:
  std::vector<int> group_of_unit_;
  std::vector<Index> sizes_;
};

}  // namespace panelroots
