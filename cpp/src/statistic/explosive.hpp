// Tests against explosive episodes.
#pragma once

#include "statistic/formula.hpp"

namespace panelroots {

/// Such a test searches all windows of the sample, and dates what it finds. A leap or a boom that
/// all units share is its alternative, so the fitted null holds neither.
class ExplosiveStatistic : public LaneStatistic {
 public:
  using LaneStatistic::LaneStatistic;

  /// Traits::cost is that of a sample of this length, and grows in proportion to it.
  static constexpr double kCostedPeriods = 100;

  /// Each replication leaves one value a period in Outcome::terms, and `sequences` has those of the
  /// p-value's own replications, a column each.
  virtual void date_episodes(Outcome& observed, const Eigen::MatrixXf& sequences) const = 0;
};

/// Null for any other test.
inline const ExplosiveStatistic* as_explosive(const Statistic& statistic) {
  return dynamic_cast<const ExplosiveStatistic*>(&statistic);
}

}  // namespace panelroots
