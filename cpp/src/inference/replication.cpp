#include "inference/replication.hpp"

#include <algorithm>
#include <cmath>

#include "inference/packs.hpp"
#include "processes/gaussian.hpp"
#include "statistic/formula.hpp"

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

std::size_t demeaned_variables(const Statistic& statistic, const Sample& sample) {
  return !statistic.options().demean ? 0 : statistic.traits().demeans_x ? sample.size() : 1;
}

/// How packs share memory. They get what is left of three times the input and kCallBytes, beside
/// two sets of a fitted null and the units' results, which in a workflow include those of its
/// earlier tests, up to twice the input and kPackBytes. Below kLeastBytes they would lose more in
/// lanes than they save.
constexpr double kCallBytes = 1e8, kBytesForUnit = 600, kPackBytes = 6e7, kLeastBytes = 4.5e7;
struct PackPlan {
  PackPlan(const NullSource& source, int panels_held) {
    const Sample& design = source.design();
    const double periods = design.y.periods(), units = design.y.units(), size = design.size();
    const double input = sizeof(double) * periods * units * size;
    const double null = source.signed_form() ? 2.0 * bytes_of(*source.signed_form()) : 0;
    const double left = kCallBytes + 3 * input - null - kBytesForUnit * units;
    const double budget = std::clamp(left, kLeastBytes, kPackBytes + 2 * input);
    const double series = sizeof(Pack) * periods * (12 * size + panels_held * units);
    const double each_lane = 100 * units;
    lanes = static_cast<int>(std::clamp((budget - series) / each_lane, 0.0, 16.0));
    at_once = static_cast<int>(std::min(budget / (series + lanes * each_lane), 4096.0));
  }
  int lanes;    ///< those of a pack that are used; 0 if no pack fits
  int at_once;  ///< packs
};

/// Gives each replication from `first` to `last` to `consume`, or else to `draw_whole`.
void run_packs(const Replicator& job, const LaneStatistic& statistic, const PackPlan& plan,
               Index first, Index last, const std::function<void(Index, const Outcome&)>& consume,
               const std::function<void(Index, int worker)>& draw_whole) {
  constexpr double kWorkForThread = 1e4;  // cells of an ADF regression
  const Sample& design = job.sampler.design();
  const double work = design.y.units() * (design.y.periods() + 32.0) * statistic.traits().cost;
  const auto team_for = [&](double amount, int most) {
    const double threads = std::clamp<double>(amount / kWorkForThread, 1, most);
    return Execution{static_cast<int>(threads), job.execution.monitor};
  };
  // A replication always has the same neighbours, since their lags can change its rounding.
  const Index skipped = first / plan.lanes, packs = (last - 1) / plan.lanes + 1 - skipped;
  const Execution outer = team_for(work * packs, std::min(job.execution.threads, plan.at_once));
  std::vector<std::unique_ptr<PackPanel>> panels(outer.threads);
  const auto run_pack = [&](Index pack, int worker, const Execution& team) {
    if (!panels[worker]) panels[worker] = job.packs->make_panel();
    const Index begin = (skipped + pack) * plan.lanes;
    const Index from = std::max<Index>(first - begin, 0),
                to = std::min<Index>(last - begin, plan.lanes);
    bool done[kLaneCount<Pack>] = {};
    const auto finished = [&](Lane lane, Outcome&& outcome) {
      done[lane.index] = all_finite(outcome.values) && all_finite(outcome.pivots);
      if (done[lane.index]) consume(begin + lane.index, outcome);
    };
    panels[worker]->start(job.seed, job.purpose, begin, plan.lanes, (1u << to) - (1u << from),
                          team);
    try {
      statistic.run(*panels[worker], {{team, false, false, job.observed}, finished});
    } catch (const DataError&) {  // some lane cannot be tested, and its whole draw will say why
    } catch (const UnitFault&) {
    }
    for (Index l = from; l < to; ++l) {
      if (!done[l]) draw_whole(begin + l, worker);
    }
    if (team.monitor) team.monitor->advance(to - from);
  };
  // Each thread takes whole packs, and joins another's when it has none left.
  const Execution inner = team_for(work, job.execution.threads);
  parallel_for(packs, 1, outer,
               [&](Index pack, Index, int worker) { run_pack(pack, worker, inner); });
}

}  // namespace

Grid allocate_draws(Index rows, Index reps) {
  if (static_cast<double>(rows) * reps > kMaxDraws) {
    throw OptionError("reps", "is too large for " + std::to_string(rows) +
                                  " statistics; use at most " +
                                  std::to_string(static_cast<Index>(kMaxDraws / rows)));
  }
  return Grid(rows, reps, kMissing);
}

Outcome apply_statistic(const Statistic& statistic, const Sample& sample, const Context& context) {
  OwnedSample prepared(sample);
  demean(prepared, demeaned_variables(statistic, sample));
  Outcome outcome = statistic.evaluate(prepared.sample(), context);
  if (!all_finite(outcome.values) || !all_finite(outcome.pivots)) {
    throw DataError(Cause::no_variation,
                    "gives no finite statistic; look for units that repeat or barely vary");
  }
  return outcome;
}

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

  const auto* formula = dynamic_cast<const LaneStatistic*>(&statistic);
  if (formula && in_packs && !units_only && !statistic.options().reference_solver) {
    if (!packs) {
      packs =
          std::make_shared<PackSource>(pack_source(sampler, demeaned_variables(statistic, design)));
    }
    const PackPlan plan(sampler, formula->panels_held() + packs->panels_held);
    if (packs->make_panel && plan.lanes > 0) {
      return run_packs(*this, *formula, plan, skipped, count, consume, [&](Index r, int worker) {
        consume(r, replicate(r, worker, execution.serial()));
      });
    }
  }
  parallel_for(count - skipped, chunk, outer, [&](Index first, Index last, int worker) {
    for (Index replication = skipped + first; replication < skipped + last; ++replication)
      consume(replication,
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
