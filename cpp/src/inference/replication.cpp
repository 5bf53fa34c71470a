#include "inference/replication.hpp"

#include <algorithm>
#include <cmath>

#include "packed/replicator.hpp"
#include "processes/gaussian.hpp"

namespace panelroots {

namespace {

/// Above this many values across all threads, threads share one panel instead of holding one each.
constexpr double kCellsInFlight = 1 << 24;
/// A bootstrap panel can be degenerate by chance, as when a pegged unit draws only zeros.
constexpr int kAttempts = 50;
constexpr double kMaxDraws = 1e8;

bool all_finite(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); });
}

}  // namespace

Grid allocate_draws(Index rows, Index reps) {
  if (static_cast<double>(rows) * reps > kMaxDraws) {
    throw std::invalid_argument("reps is too large for " + std::to_string(rows) +
                                " statistics; use at most " +
                                std::to_string(static_cast<Index>(kMaxDraws / rows)));
  }
  return Grid(rows, reps, kMissing);
}

Outcome apply_statistic(const Statistic& statistic, const Sample& sample, const Context& context) {
  OwnedSample prepared(sample);
  if (statistic.options().demean)
    demean(prepared, statistic.traits().demeans_x ? sample.size() : 1);
  Outcome outcome = statistic.evaluate(prepared.sample(), context);
  if (!all_finite(outcome.values) || !all_finite(outcome.pivots)) {
    throw DataError(Cause::no_variation,
                    "gives no finite statistic; look for units that repeat or barely vary");
  }
  return outcome;
}

PackedReplicator* Replicator::packed() const {
  const SignedNull* signs = units_only ? nullptr : sampler.signed_form();
  if (!packs) packs = signs ? PackedReplicator::make(statistic, *signs, execution) : nullptr;
  return packs->get();
}

double Replicator::cost() const { return packed() ? packed()->cost() : statistic.traits().cost; }

void Replicator::run(Index count, const std::function<void(Index, const Outcome&)>& consume,
                     Index skipped) const {
  const Sample& design = sampler.design();
  const double cells = static_cast<double>(design.y.periods()) * design.y.units();
  const bool share_panel = cells * design.size() * execution.threads > kCellsInFlight;
  const Execution outer = share_panel ? execution.serial() : execution;
  const Index chunk =
      std::clamp<Index>(static_cast<Index>(3e4 / (cells * statistic.traits().cost)), 1, 32);
  std::vector<std::unique_ptr<OwnedSample>> panels(execution.threads);

  const auto replicate = [&](Index replication, int worker, const Execution& team) {
    if (!panels[worker]) panels[worker] = std::make_unique<OwnedSample>(design);
    OwnedSample& panel = *panels[worker];
    const Context context{team, false, units_only, observed};
    Random random(seed, purpose, replication);
    for (int attempt = 1;; ++attempt) {
      sampler.draw(random, panel);
      try {
        return apply_statistic(statistic, panel.sample(), context);
      } catch (const DataError& error) {
        if (attempt < kAttempts) continue;
        std::vector<Problem> problems = error.problems;
        for (Problem& p : problems) p.reason = "in replications under the null, " + p.reason;
        throw DataError(std::move(problems));
      }
    }
  };
  const auto deliver = [&](Index replication, Outcome&& outcome) {
    if (unit_distributions) statistic.calibrate(outcome, *unit_distributions, false);
    consume(replication, outcome);
  };

  if (packed()) {
    return packed()->run(seed, purpose, skipped, count, execution,
                         [&](Index replication, Outcome* outcome, int worker) {
                           if (outcome) return deliver(replication, std::move(*outcome));
                           deliver(replication, replicate(replication, worker, execution.serial()));
                         });
  }
  parallel_for(count - skipped, chunk, outer, [&](Index first, Index last, int worker) {
    for (Index replication = skipped + first; replication < skipped + last; ++replication)
      deliver(replication,
              replicate(replication, worker, share_panel ? execution : execution.serial()));
    if (execution.monitor) execution.monitor->advance(last - first);
  });
}

Grid null_unit_statistics(const Statistic& statistic, const Sample& design, const NullModel& model,
                          Index panels, std::uint64_t seed, const Execution& execution) {
  const GaussianSampler sampler(design, model);
  Replicator replicator{statistic, sampler, seed, Purpose::unit_distribution, execution};
  replicator.units_only = true;
  Grid draws = allocate_draws(panels, design.y.units());
  if (execution.monitor) execution.monitor->start(panels);
  replicator.run(panels, [&](Index panel, const Outcome& outcome) {
    std::copy(outcome.unit_statistics.begin(), outcome.unit_statistics.end(), draws.row(panel));
  });
  return draws;
}

}  // namespace panelroots
