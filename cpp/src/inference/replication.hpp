// Running a statistic on many null panels.
#pragma once

#include "null/source.hpp"
#include "panelroots/inference.hpp"
#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"

namespace panelroots {

/// The statistic on a sample, after `demean` if its options ask for it.
Outcome apply_statistic(const Statistic& statistic, const Sample& sample, const Context& context);

struct PackSource;

struct Replicator {
  const Statistic& statistic;
  const NullSource& sampler;
  std::uint64_t seed;
  Purpose purpose;
  Execution execution;
  const Outcome* observed = nullptr;
  bool units_only = false;
  /// Packs only rank the data's statistic. Draws that enter one, like those of `units_only`, are
  /// made in doubles, so that it has the same digits on every processor.
  bool in_packs = true;
  mutable std::shared_ptr<const PackSource> packs;  ///< made by the first run

  /// Calls consume(replication, outcome) for replications `skipped` to `count` - 1, from several
  /// threads at once. An outcome depends neither on them nor on the range. Advances the monitor.
  void run(Index count, const std::function<void(Index, const Outcome&)>& consume,
           Index skipped = 0) const;
};

/// NaN throughout. Throws std::invalid_argument if so many draws would not fit in memory.
Grid allocate_draws(Index rows, Index reps);

}  // namespace panelroots
