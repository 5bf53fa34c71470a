#include "breaks/null_breaks.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "breaks/partition.hpp"
#include "linalg/least_squares.hpp"

namespace panelroots {

namespace {

/// A squared t-ratio that the largest of `count` passes about once in a thousand series.
double evident_square(Index count) { return 2 * std::log(200.0 * count) * (1 + 12.0 / count); }

/// Up to `most` changes that stand out from the others, by position. `bar` scales what that takes.
std::vector<int> evident_jumps(const Vector& changes, int most, double bar) {
  const Index n = changes.size();
  const Vector centred = changes.array() - changes.mean();
  std::vector<int> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::partial_sort(order.begin(), order.begin() + most, order.end(),
                    [&](int a, int b) { return std::abs(centred[a]) > std::abs(centred[b]); });
  for (; most > 0; --most) {
    Vector rest(n - most);
    for (Index k = most; k < n; ++k) rest[k - most] = centred[order[k]];
    const double mean = rest.mean(), variance = (rest.array() - mean).square().mean();
    if (std::pow(centred[order[most - 1]] - mean, 2) > bar * evident_square(n) * variance) break;
  }
  order.resize(most);
  return order;
}

/// Up to `most` dates at which the mean change moves by more than persistence would explain.
Dates evident_bends(const Observations& changes, int shortest, int most) {
  const Partitions partitions(changes, false, shortest, most, nullptr);
  const Index n = changes.size();
  for (int m = partitions.most(); m > 0; --m) {
    const Dates dates = partitions.dates(m);
    const Vector e = changes.values - broken_trend(changes, dates, Shift::level, false);
    const double slope = e.head(n - 1).dot(e.tail(n - 1)) / e.squaredNorm();
    // Each regime's mean biases the slope by about (1 + slope) / n, and the search as much again.
    const double root = std::clamp(slope + 2 * (m + 1) * (1 + slope) / n, 0.0, 0.95);
    const double long_run = partitions.rss(m) / n * (1 + root) / (1 - root);
    if (partitions.rss(m - 1) - partitions.rss(m) > evident_square(n) * long_run) return dates;
  }
  return {};
}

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

/// The part of each change that is due to breaks. Change k leads from observation k to the next.
Vector broken_changes(const Observations& series, const Breaks& breaks, double bar) {
  const int n = series.size() - 1;
  const bool known = breaks.dating == Breaks::Dating::known;
  const Vector spans = series.times.tail(n) - series.times.head(n);
  const Vector changes = (series.values.tail(n) - series.values.head(n)).cwiseQuotient(spans);
  const std::vector<int> jumps =
      known ? series.dates_at(breaks.dates) : evident_jumps(changes, breaks.count, bar);

  std::vector<int> ordinary;
  for (int k = 0; k < n; ++k) {
    if (std::find(jumps.begin(), jumps.end(), k) == jumps.end()) ordinary.push_back(k);
  }
  const int count = static_cast<int>(ordinary.size());
  Observations steps{Vector(count), Vector(count)};
  for (int k = 0; k < count; ++k)
    steps.times[k] = ordinary[k], steps.values[k] = changes[ordinary[k]];
  Dates bends;
  if (breaks.shift == Shift::both) {
    bends = known ? steps.dates_at(jumps)
                  : evident_bends(steps, std::max(trimmed(breaks, n), 3), breaks.count);
  }
  if (jumps.empty() && bends.empty()) return Vector::Zero(n);

  const Vector drifts = broken_trend(steps, bends, Shift::level, false);
  Vector broken = changes;
  for (int k = 0; k < count; ++k) broken[ordinary[k]] = drifts[k];
  broken = (broken.array() - steps.values.mean()) * spans.array();
  if (breaks.shift != Shift::level) return broken;
  // One change measures a stationary unit's jump badly, and the error would pass for a slow walk.
  Dates dates = jumps;
  std::sort(dates.begin(), dates.end());
  const Vector means = persistent_fit(series, dates, Shift::level).coefficients;
  for (Index b = 0; b + 1 < means.size(); ++b) broken[dates[b]] = means[b + 1] - means[b];
  return broken;
}

}  // namespace

Dates evident_breaks(const Observations& series, Dates dates, Shift shift, bool strict) {
  // About the 5% points of the largest likelihood ratio over dates (Andrews 1993), or the 0.5%.
  const double needed = (shift == Shift::both ? 12 : 9) + (strict ? 5 : 0);
  while (!dates.empty()) {
    Dates best;
    double lowest = HUGE_VAL;
    for (std::size_t b = 0; b < dates.size(); ++b) {
      Dates fewer = dates;
      fewer.erase(fewer.begin() + b);
      const double misfit = persistent_fit(series, fewer, shift).misfit;
      if (misfit < lowest) lowest = misfit, best = std::move(fewer);
    }
    if (lowest - persistent_fit(series, dates, shift).misfit > needed) break;
    dates = std::move(best);
  }
  return dates;
}

Grid breaks_under_unit_root(const Variable& y, const Breaks& breaks) {
  // Where many units plainly jump, the others' largest changes are likely to be jumps too.
  Index jumping = 0;  // by a bar that one walk in twenty passes
  for (Index i = 0; breaks.count > 0 && y.units() >= 3 && i < y.units(); ++i)
    jumping += broken_changes(Observations(y, i), breaks, 0.55).any();
  const double bar = jumping >= 3 && 5 * jumping >= y.units() ? 0.3 : 1;
  Grid baseline;
  for (Index i = 0; breaks.count > 0 && i < y.units(); ++i) {
    const Observations series(y, i);
    const Vector changes = broken_changes(series, breaks, bar);
    if (!changes.any()) continue;
    if (baseline.values.empty()) baseline = Grid(y.periods(), y.units());
    double level = 0;
    for (int k = 1; k < series.size(); ++k) baseline(series.row(k), i) = level += changes[k - 1];
  }
  return baseline;
}

}  // namespace panelroots
