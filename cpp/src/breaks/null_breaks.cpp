#include "breaks/null_breaks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "breaks/partition.hpp"
#include "linalg/least_squares.hpp"
#include "null/constants.hpp"

namespace panelroots {

namespace {

struct PersistentFit {
  double misfit;  ///< T ln RSS
  Vector coefficients;
};

/// A broken trend with AR(1) errors, at the best of a few roots.
PersistentFit persistent_fit(const Observations& series, const Dates& dates, Shift shift) {
  const Index n = series.size(), each = shift == Shift::both ? 2 : 1;
  Matrix z = Matrix::Zero(n, each * (dates.size() + 1) + 1);
  Index k = 0;
  for_each_regime(dates, series.size(), [&](int first, int count) {
    z.col(k++).segment(first, count).setOnes();
    if (each == 2)
      z.col(k++).segment(first, count) =
          series.times.segment(first, count).array() - series.times[first];
  });
  z.col(k) = series.values;
  Matrix filtered(n, k + 1);
  PersistentFit best{HUGE_VAL, {}};
  for (double root : {0.0, 0.3, 0.55, 0.75, 0.9, 0.98}) {
    filtered.row(0) = std::sqrt(1 - root * root) * z.row(0);
    filtered.bottomRows(n - 1) = z.bottomRows(n - 1) - root * z.topRows(n - 1);
    const LeastSquares fit(filtered);
    const double misfit = n * std::log(fit.rss(k));
    if (misfit < best.misfit) best = {misfit, fit.rank() < k ? Vector() : fit.coefficients(k)};
  }
  return best;
}

/// What one break adds to a unit's observations, and the evidence that it is real: a likelihood
/// ratio over the largest that a search of noise typically finds.
struct Candidate {
  Vector path;
  double evidence;
};

double largest_by_chance(Index dates) { return 2 * std::log(static_cast<double>(dates)); }

/// Where many units break, a weak break in another is likely to be real too. So a break's evidence
/// is averaged with that of all units' breaks of the same rank.
Grid held_by_degrees(const Variable& y, const std::vector<std::vector<Candidate>>& units) {
  std::vector<double> means;
  for (const std::vector<Candidate>& own : units) {
    means.resize(std::max(means.size(), own.size()));
    for (std::size_t b = 0; b < own.size(); ++b) means[b] += own[b].evidence / units.size();
  }
  Grid baseline(y.periods(), y.units());
  for (Index i = 0; i < y.units(); ++i) {
    const Observations series(y, i);
    Vector path = Vector::Zero(series.size());
    for (std::size_t b = 0; b < units[i].size(); ++b)
      path += fitted::kBreakEvidence((units[i][b].evidence + means[b]) / 2) * units[i][b].path;
    series.scatter(path, baseline, i);
  }
  return baseline;
}

/// The positions of the `count` changes that lie furthest from the mean change, the furthest first.
Dates largest_changes(const Vector& changes, int count) {
  const Vector sizes = (changes.array() - changes.mean()).abs();
  Dates order(changes.size());
  std::iota(order.begin(), order.end(), 0);
  std::partial_sort(order.begin(), order.begin() + count, order.end(),
                    [&](int a, int b) { return sizes[a] > sizes[b]; });
  order.resize(count);
  return order;
}

/// The gain in fit for each of the `dates`, beyond what persistent errors give.
double evidence_for(const Observations& series, const Dates& dates, Shift shift) {
  if (dates.empty()) return 0;
  const double gain =
      persistent_fit(series, {}, shift).misfit - persistent_fit(series, dates, shift).misfit;
  const double terms =
      static_cast<double>(dates.size()) * (shift == Shift::both ? fitted::kSlopePenalty : 1);
  return std::isfinite(gain) ? gain / terms / largest_by_chance(series.size()) : 0;
}

/// Change k leads from observation k to the next.
std::vector<Candidate> candidates_in_walk(const Observations& series, const Breaks& breaks) {
  const int n = series.size() - 1;
  const bool known = breaks.dating == Breaks::Dating::known;
  const Vector spans = series.times.tail(n) - series.times.head(n);
  const Vector changes = (series.values.tail(n) - series.values.head(n)).cwiseQuotient(spans);
  const Dates jumps =
      known ? series.dates_at(breaks.dates) : largest_changes(changes, breaks.count);
  std::vector<int> ordinary;
  for (int k = 0; k < n; ++k) {
    if (std::find(jumps.begin(), jumps.end(), k) == jumps.end()) ordinary.push_back(k);
  }
  const Observations steps(
      Eigen::Map<Eigen::VectorXi>(ordinary.data(), ordinary.size()).cast<double>(),
      changes(ordinary));
  const double mean = steps.values.mean(), variance = (steps.values.array() - mean).square().mean();
  const auto candidate = [&](const Vector& broken, double evidence) {
    Vector path = Vector::Zero(n + 1);
    for (int k = 0; k < n; ++k) path[k + 1] = path[k] + broken[k] * spans[k];
    return Candidate{path, known ? fitted::kBreakEvidence.to * 2 : evidence};
  };

  // One change measures a stationary unit's jump badly, and the error would pass for a slow walk.
  Dates sorted = jumps;
  std::sort(sorted.begin(), sorted.end());
  const Vector levels = breaks.shift == Shift::level
                            ? persistent_fit(series, sorted, Shift::level).coefficients
                            : Vector();
  std::vector<Candidate> found;
  for (const int k : jumps) {
    const Index b = std::find(sorted.begin(), sorted.end(), k) - sorted.begin();
    const double size =
        levels.size() > 0 ? (levels[b + 1] - levels[b]) / spans[k] : changes[k] - mean;
    const double squared_t = std::pow(changes[k] - mean, 2) / variance;
    found.push_back(candidate(
        size * Vector::Unit(n, k),
        variance > 0 ? n * std::log1p(squared_t / n) / fitted::kJumpPenalty / largest_by_chance(n)
                     : 0));
  }
  if (breaks.shift != Shift::both) return found;
  Dates bends = steps.dates_at(jumps);
  if (!known) {
    const Partitions partitions(steps, false, std::max(trimmed(breaks, n), 3), breaks.count,
                                nullptr);
    bends = partitions.dates(partitions.most());
  }
  Vector drifts = Vector::Zero(n);
  drifts(ordinary) = broken_trend(steps, bends, Shift::level, false).array() - mean;
  found.push_back(candidate(drifts, evidence_for(steps, bends, Shift::level)));
  return found;
}

}  // namespace

Grid breaks_under_unit_root(const Variable& y, const Breaks& breaks) {
  if (breaks.count == 0) return {};
  std::vector<std::vector<Candidate>> units;
  for (Index i = 0; i < y.units(); ++i) units.push_back(candidates_in_walk({y, i}, breaks));
  return held_by_degrees(y, units);
}

Grid breaks_under_stationarity(const Variable& y, const std::vector<Dates>& dates, Shift shift) {
  std::vector<std::vector<Candidate>> units;
  for (Index i = 0; i < y.units(); ++i) {
    const Observations series(y, i);
    units.push_back(
        {{broken_trend(series, dates[i], shift, false), evidence_for(series, dates[i], shift)}});
  }
  return held_by_degrees(y, units);
}

}  // namespace panelroots
