#include "inference/draws.hpp"

#include <algorithm>
#include <cmath>

#include "inference/cache.hpp"
#include "panel/key.hpp"
#include "statistic/explosive.hpp"

namespace panelroots {

namespace {

constexpr Index kMostSequences = 1999;

/// The first `sorted` of each row are in order already.
void sort_draws(Grid& draws, Index sorted, const Execution& execution) {
  parallel_for(draws.rows, 1 + 1000 / draws.cols, execution, [&](Index first, Index last, int) {
    for (Index r = first; r < last; ++r) {
      double* row = draws.row(r);
      double* end = std::find_if(row, row + draws.cols, [](double v) { return std::isnan(v); });
      std::sort(row + sorted, end);
      std::inplace_merge(row, row + sorted, end);
    }
  });
}

/// A bootstrap of a short panel gives back the data now and then. Such a draw must tie with the
/// `observed` value, whatever single precision makes of its last digits.
void restore_ties(double* sorted, Index count, double observed) {
  const double spread = sorted[3 * count / 4] - sorted[count / 4];
  const double slack = 5e-5 * std::max(std::abs(observed), spread);
  std::replace_if(
      sorted, sorted + count, [&](double v) { return std::abs(v - observed) < slack; }, observed);
}

}  // namespace

Draws::Draws(Replicator replicator, std::optional<std::string> key, Index unit_reps)
    : replicator_(std::move(replicator)),
      key_(std::move(key)),
      units_(replicator_.sampler.design().y.units(), unit_reps) {}

void Draws::extend(Index reps) {
  sorted_ = key_ ? memoize(make_key(*key_, reps, Index{0}), [&] { return extended(reps); })
                 : std::make_shared<const Grid>(extended(reps));
}

void Draws::pool(Index pool, Index reps) {
  sorted_ = key_ ? memoize(make_key(*key_, reps, pool), [&] { return pooled(pool, reps); })
                 : std::make_shared<const Grid>(pooled(pool, reps));
}

Grid Draws::extended(Index reps) {
  const Index rows = static_cast<Index>(replicator_.observed->values.size());
  const Index units = replicator_.sampler.design().y.units(), before = sorted_->cols;
  const Index ranked = replicator_.statistic.traits().ranks_units ? units : 0;
  Grid draws = allocate_draws(rows + ranked, reps);
  for (Index r = 0; r < sorted_->rows; ++r) std::copy_n(sorted_->row(r), before, draws.row(r));
  if (as_explosive(replicator_.statistic))
    sequences_.conservativeResize(replicator_.observed->terms.cols, std::min(reps, kMostSequences));
  const auto keep = [&](Index replication, const Outcome& outcome) {
    for (Index r = 0; r < rows; ++r) draws(r, replication) = compared_values(outcome)[r];
    for (Index i = 0; i < ranked; ++i) draws(rows + i, replication) = outcome.unit_statistics[i];
    const std::vector<double>& own = printed_unit_values(outcome);
    for (Index i = 0; replication < units_.cols() && i < units; ++i)
      units_(i, replication) =
          static_cast<float>(static_cast<Index>(own.size()) == units ? own[i] : kMissing);
    for (Index t = 0; replication < sequences_.cols() && t < sequences_.rows(); ++t)
      sequences_(t, replication) = static_cast<float>(outcome.terms(0, t));
  };
  replicator_.run(reps, keep, before);
  sort_draws(draws, before, replicator_.execution);
  if (replicator_.purpose != Purpose::bootstrap) return draws;
  const Outcome& data = *replicator_.observed;
  for (Index r = 0; r < draws.rows; ++r) {
    const double observed = r < rows ? compared_values(data)[r] : data.unit_statistics[r - rows];
    restore_ties(draws.row(r), reps, observed);
  }
  return draws;
}

Grid Draws::pooled(Index pool, Index reps) const {
  const Statistic& statistic = replicator_.statistic;
  const std::vector<Row>& rows = statistic.traits().rows;
  const Index units = replicator_.sampler.design().y.units(),
              width = replicator_.observed->terms.cols;
  Grid draws = allocate_draws(static_cast<Index>(rows.size()), reps);
  Grid group_sums(pool * kPoolGroups, width);
  replicator_.run(pool, [&](Index panel, const Outcome& outcome) {
    for (Index g = 0; g < kPoolGroups; ++g) {
      const auto sums =
          sum_terms(outcome.terms, g * units / kPoolGroups, (g + 1) * units / kPoolGroups);
      std::copy(sums.begin(), sums.end(), group_sums.row(g * pool + panel));
    }
    for (Index r = 0; r < draws.rows; ++r) {
      if (!rows[r].additive) draws(r, panel) = outcome.values[r];
    }
  });
  parallel_for(reps, 1024, replicator_.execution, [&](Index first, Index last, int) {
    std::vector<double> sums(width);
    for (Index replication = first; replication < last; ++replication) {
      Random random(replicator_.seed, Purpose::pooling, replication);
      std::fill(sums.begin(), sums.end(), 0.0);
      for (Index g = 0; g < kPoolGroups; ++g) {
        const double* part = group_sums.row(g * pool + random.below(pool));
        for (Index k = 0; k < width; ++k) sums[k] += part[k];
      }
      const std::vector<double> values = statistic.combine(sums.data(), units);
      for (Index r = 0; r < draws.rows; ++r) {
        if (rows[r].additive) draws(r, replication) = values[r];
      }
    }
  });
  sort_draws(draws, 0, replicator_.execution);
  return draws;
}

}  // namespace panelroots
