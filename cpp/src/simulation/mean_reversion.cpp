#include "simulation/mean_reversion.hpp"

#include <algorithm>

#include "simulation/random_part.hpp"

namespace panelroots {

namespace {

/// Row t is the detrended level just before change t, NaN where that is missing.
Grid lagged_levels(const Grid& changes, int terms) {
  Grid levels = changes;
  std::vector<double> level(levels.cols);
  for (Index t = 0; t < levels.rows; ++t) {
    for (Index i = 0; i < levels.cols; ++i) {
      const double change = changes(t, i);
      levels(t, i) = level[i] + 0 * change;
      level[i] += change == change ? change : 0.0;
    }
  }
  return detrended_units(levels.view(), terms);
}

/// Undoes the first-order bias of a least-squares root (Kendall 1954).
double unbiased_root(double root, int terms, double length) {
  return root + (terms + (2 + terms) * root) / length;
}

/// The sums of a generalised least-squares fit of a unit's levels on (1, t), with AR(1) errors.
struct LineSums {
  double ones = 0, cross = 0, times = 0, level = 0, timed = 0;

  void add(double one, double time, double value, double weight) {
    ones += weight * one * one, cross += weight * one * time, times += weight * time * time;
    level += weight * one * value, timed += weight * time * value;
  }
};

}  // namespace

Grid forward_demeaned(const Grid& values, const ScaledPanel& panel) {
  Grid out(values.rows, values.cols);
  std::vector<double> sum(values.cols), mass(values.cols);
  for (Index t = values.rows - 1; t >= 0; --t) {
    const double weight = panel.weights[t];
    for (Index i = 0; i < values.cols; ++i) {
      if (std::isnan(values(t, i))) continue;
      if (mass[i] > 0)
        out(t, i) = (panel.z(t, i) - sum[i] / mass[i]) * std::sqrt(mass[i] / (mass[i] + weight));
      sum[i] += weight * panel.z(t, i);
      mass[i] += weight;
    }
  }
  return out;
}

Grid expected_reversion(const Grid& changes, const ScaledPanel& panel, int terms, double root) {
  std::vector<double> powers(changes.rows + 2, 1.0);
  for (std::size_t k = 1; k < powers.size(); ++k)
    powers[k] = std::abs(powers[k - 1]) < 1e-9 ? 0.0 : powers[k - 1] * root;
  std::vector<double> levels(changes.cols), ends(changes.cols), seen(changes.cols);
  for (Index t = 0; terms > 1 && t < changes.rows; ++t) {
    for (Index i = 0; i < changes.cols; ++i) ends[i] += panel.z(t, i);
  }
  const double precision = 1 - root * root;
  std::vector<LineSums> sums(changes.cols, {precision});  // each unit starts at 0
  Grid out(changes.rows, changes.cols);
  for (Index t = 0; t < changes.rows; ++t) {
    for (Index i = 0; i < changes.cols; ++i) {
      if (std::isnan(changes(t, i))) continue;
      const double n = seen[i]++, level = levels[i], left = panel.counts[i] - n;
      if (terms == 1) {
        out(t, i) = (root - 1) * (level - sums[i].level / sums[i].ones);
      } else if (left > 1) {
        // Centred changes also tell where the unit ends, `left` periods on.
        const double decay = powers[static_cast<Index>(left)],
                     weight = precision / (1 - decay * decay);
        LineSums s = sums[i];
        s.add(1 - decay, n + left - decay * n, ends[i] - decay * level, weight);
        const double slope =
            (s.ones * s.timed - s.cross * s.level) / (s.ones * s.times - s.cross * s.cross);
        const double start = (s.level - slope * s.cross) / s.ones;
        const double now = level - start - slope * n, last = ends[i] - start - slope * (n + left);
        const double pull = weight * powers[static_cast<Index>(left) - 1] * (last - decay * now);
        out(t, i) = ((root - 1) * now + pull - (last - now) / left) * std::sqrt(left / (left - 1));
      }
      levels[i] += panel.z(t, i);
      sums[i].add(1 - root, n + 1 - root * n, levels[i] - root * level, 1);
    }
  }
  return out;
}

Grid without_reversion(const Grid& changes, int terms) {
  const Grid levels = lagged_levels(changes, terms);
  std::vector<double> along(changes.cols), spread(along), count(along), slopes(along);
  for (Index t = 0; t < changes.rows; ++t) {
    for (Index i = 0; i < changes.cols; ++i) {
      if (std::isnan(levels(t, i))) continue;
      along[i] += levels(t, i) * changes(t, i);
      spread[i] += levels(t, i) * levels(t, i);
      ++count[i];
    }
  }
  for (Index i = 0; i < changes.cols; ++i) {
    if (spread[i] > 0)
      slopes[i] = std::min(unbiased_root(1 + along[i] / spread[i], terms, count[i]) - 1, 0.0);
  }
  Grid rest = changes;
  for (Index t = 0; t < changes.rows; ++t) {
    for (Index i = 0; i < changes.cols; ++i) rest(t, i) -= slopes[i] * levels(t, i);
  }
  return rest;
}

bool wanders(const Grid& changes, int terms, double units) {
  Grid levels = lagged_levels(changes, terms);
  const auto [slope, length] = mean_root(levels);
  const double root = unbiased_root(slope, terms, length);
  for (Index t = levels.rows - 1; t >= 0; --t) {
    for (Index i = 0; i < levels.cols; ++i) levels(t, i) -= t > 0 ? root * levels(t - 1, i) : NAN;
  }
  const Grid e = detrended_units(levels.view(), terms);
  std::vector<double> partial(e.cols), paths(partial), squares(partial), count(partial);
  for (Index t = 0; t < e.rows; ++t) {
    for (Index i = 0; i < e.cols; ++i) {
      if (std::isnan(e(t, i))) continue;
      partial[i] += e(t, i);
      paths[i] += partial[i] * partial[i];
      squares[i] += e(t, i) * e(t, i);
      ++count[i];
    }
  }
  double sum = 0, used = 0;  // of ratios whose mean is one for white noise
  for (Index i = 0; i < e.cols; ++i) {
    if (count[i] > 3 && squares[i] > 0)
      sum += paths[i] / squares[i] * (terms > 1 ? 15 : 6) / (count[i] + terms), ++used;
  }
  return sum > used * (1.05 + 2 * (terms > 1 ? 0.63 : 0.9) / std::sqrt(units));
}

}  // namespace panelroots
