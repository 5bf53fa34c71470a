// Running a statistic on many null panels, and the distribution that results.
#pragma once

#include "panelroots/inference.hpp"
#include "simulation/sampler.hpp"
#include "statistic/laws.hpp"
#include "statistic/pooling.hpp"

namespace panelroots {

/// The statistic on a sample, after `demean` if its options ask for it.
Outcome apply_statistic(const Statistic& statistic, const Sample& sample, const Context& context);

struct Replicator {
  const Statistic& statistic;
  const Sampler& sampler;
  std::uint64_t seed;
  Purpose purpose;
  Execution execution;
  const Outcome* observed = nullptr;
  const UnitLaws* unit_laws = nullptr;
  bool units_only = false;

  /// Calls consume(replication, outcome), from several threads at once.
  void run(Index count, const std::function<void(Index, const Outcome&)>& consume) const;

  /// Sorted draws, a row for each compared value and then, if the statistic ranks its units, a
  /// row a unit.
  Grid direct(Index reps) const;

  /// The same for an additive statistic, from only `pool` panels. Units are split into groups,
  /// and a replication takes each group from a panel of its own choice. The pool's error is that
  /// of a mean of `pool` panels, whatever N is. Rows that are not additive have `pool` draws,
  /// followed by NaN.
  Grid pooled(Index pool, Index reps) const;
};

constexpr Index kPoolGroups = 16;

}  // namespace panelroots
