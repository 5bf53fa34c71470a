#include "packed/replicator.hpp"

#include <algorithm>
#include <cmath>

namespace panelroots {

namespace {

// Work is counted in cells of an ADF regression. For a whole pack, each takes some nanoseconds.
constexpr double kWorkForThread = 1e4;
/// Threads share one pack, instead of holding one each, above this many units across all of them,
/// or if one pack's fits alone would fill a processor's cache.
constexpr double kUnitsInFlight = 1 << 18, kUnitsInCache = 1 << 14;

bool finite_values(const Outcome& outcome) {
  const auto finite = [](double value) { return std::isfinite(value); };
  return std::all_of(outcome.values.begin(), outcome.values.end(), finite) &&
         std::all_of(outcome.pivots.begin(), outcome.pivots.end(), finite);
}

std::size_t demeaned_variables(const Statistic& statistic, const Sample& design) {
  if (!statistic.options().demean) return 0;
  return statistic.traits().demeans_x ? design.size() : 1;
}

}  // namespace

std::unique_ptr<PackedReplicator> PackedReplicator::make(const Statistic& statistic,
                                                         const SignedNull& null,
                                                         const Execution& execution) {
  const auto* packable = dynamic_cast<const Packable*>(&statistic);
  if (!packable || statistic.options().reference_solver) return nullptr;
  auto first = packable->packed(null.layout);
  if (!first) return nullptr;
  auto replicator =
      std::make_unique<PackedReplicator>(statistic, null, std::move(first), execution);
  return replicator->null_.usable() ? std::move(replicator) : nullptr;
}

PackedReplicator::PackedReplicator(const Statistic& statistic, const SignedNull& null,
                                   std::unique_ptr<PackedStatistic> first,
                                   const Execution& execution)
    : statistic_(statistic), null_(null, demeaned_variables(statistic, null.layout), execution) {
  workers_.push_back({std::move(first), nullptr});
}

double PackedReplicator::cost() const {
  return dynamic_cast<const Packable&>(statistic_).packed_cost().value_or(statistic_.traits().cost);
}

void PackedReplicator::run(std::uint64_t seed, Purpose purpose, Index first, Index last,
                           const Execution& execution, const Consume& consume) {
  const Sample& design = null_.source.layout;
  const double units = static_cast<double>(design.y.units());
  const double work = units * static_cast<double>(null_.periods + 32) * statistic_.traits().cost;
  const auto team_for = [&](double amount) {
    const double threads = std::clamp<double>(amount / kWorkForThread, 1, execution.threads);
    return Execution{static_cast<int>(threads), execution.monitor};
  };
  const auto run_pack = [&](Index pack, int index, const Execution& team, int finishers) {
    Worker& worker = workers_[index];
    if (!worker.statistic)
      worker.statistic = dynamic_cast<const Packable&>(statistic_).packed(design);
    if (!worker.draws) worker.draws = std::make_unique<PackedDraws>(null_);
    const Index begin = first + pack * kPack, lanes = std::min<Index>(kPack, last - begin);
    worker.draws->start(seed, purpose, begin, team);
    worker.draws->lose(kAllLanes << lanes & kAllLanes);
    worker.statistic->fit(*worker.draws);
    parallel_for(lanes, 1, {finishers, nullptr}, [&](Index lane, Index, int helper) {
      if ((worker.draws->lost() >> lane & 1) == 0) {
        Outcome outcome = worker.statistic->finish(static_cast<int>(lane), helper);
        if (finite_values(outcome)) return consume(begin + lane, &outcome, index + helper);
      }
      consume(begin + lane, nullptr, index + helper);
    });
    if (execution.monitor) execution.monitor->advance(lanes);
  };

  // Each thread takes whole packs; those that are left over are shared, unit by unit.
  const Index packs = (last - first + kPack - 1) / kPack;
  const Execution outer = team_for(work * static_cast<double>(packs)), inner = team_for(work);
  Index whole = inner.threads > 1 ? packs - packs % outer.threads : packs;
  if (units * outer.threads > kUnitsInFlight || units > kUnitsInCache) whole = 0;
  if (workers_.size() < static_cast<std::size_t>(outer.threads)) workers_.resize(outer.threads);
  // A thread that has run out of packs may join a slower one.
  const Execution pair{std::min(inner.threads, 2), execution.monitor};
  parallel_for(whole, 1, outer,
               [&](Index pack, Index, int index) { run_pack(pack, index, pair, 1); });
  for (Index pack = whole; pack < packs; ++pack) run_pack(pack, 0, inner, inner.threads);
}

}  // namespace panelroots
