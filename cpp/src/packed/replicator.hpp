// Runs a statistic on a SignedNull, kPack replications at a time.
#pragma once

#include "packed/statistic.hpp"

namespace panelroots {

class PackedReplicator {
 public:
  /// Called with a replication, its outcome and a worker below Execution::threads. The outcome is
  /// null where single precision did not suffice, and the caller must draw that panel whole.
  using Consume = std::function<void(Index, Outcome*, int)>;

  /// Null where packs do not cover the statistic, its options or the null. Both must outlive it.
  static std::unique_ptr<PackedReplicator> make(const Statistic& statistic, const SignedNull& null,
                                                const Execution& execution = {});

  /// The time for a cell, as Traits::cost counts it.
  double cost() const;

  /// Replication r has the signs that Random(seed, purpose, r) gives. Its outcome depends neither
  /// on the threads nor on the range. Advances the monitor.
  void run(std::uint64_t seed, Purpose purpose, Index first, Index last, const Execution& execution,
           const Consume& consume);

  PackedReplicator(const Statistic& statistic, const SignedNull& null,
                   std::unique_ptr<PackedStatistic> first, const Execution& execution);

 private:
  struct Worker {
    std::unique_ptr<PackedStatistic> statistic;
    std::unique_ptr<PackedDraws> draws;
  };

  const Statistic& statistic_;
  PackedNull null_;
  std::vector<Worker> workers_;
};

}  // namespace panelroots
