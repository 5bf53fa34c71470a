// What the engine keeps of its replications.
#pragma once

#include "inference/replication.hpp"
#include "inference/unit_distributions.hpp"

namespace panelroots {

/// Replications that can be added to. Those of a source with a cache key go through the cache.
class Draws {
 public:
  /// Of the first `unit_reps` replications, the units' printed statistics are kept too.
  Draws(Replicator replicator, std::optional<std::string> key, Index unit_reps);

  /// Draws until there are `reps`.
  void extend(Index reps);
  /// `reps` draws of an additive statistic from only `pool` panels. Units are split into groups,
  /// and a replication takes each group from a panel of its own choice. The pool's error is that
  /// of a mean of `pool` panels, whatever N is. Rows that are not additive have `pool` draws,
  /// followed by NaN.
  void pool(Index pool, Index reps);

  /// A row for each compared value and then, if the statistic ranks its units, a row a unit. Each
  /// row is sorted.
  const Grid& sorted() const { return *sorted_; }
  /// A row a unit and a column a replication; NaN if the statistic gives none.
  UnitDraws units() const { return units_.leftCols(std::min(units_.cols(), sorted_->cols)); }
  /// Of an ExplosiveStatistic: a row a period, and a column for each of the first replications.
  const Eigen::MatrixXf& sequences() const { return sequences_; }

 private:
  Grid extended(Index reps);
  Grid pooled(Index pool, Index reps) const;

  Replicator replicator_;
  std::optional<std::string> key_;
  std::shared_ptr<const Grid> sorted_ = std::make_shared<Grid>();
  Eigen::MatrixXf units_, sequences_;
};

constexpr Index kPoolGroups = 16;

/// Each unit's statistic as the table of units prints it.
inline const std::vector<double>& printed_unit_values(const Outcome& outcome) {
  return outcome.unit_values.empty() ? outcome.unit_statistics : outcome.unit_values;
}

}  // namespace panelroots
