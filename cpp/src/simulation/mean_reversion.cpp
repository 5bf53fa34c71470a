#include "simulation/mean_reversion.hpp"

#include <algorithm>

#include "simulation/random_part.hpp"

namespace panelroots {

namespace {

/// Row t is the detrended level just before change t, NaN where that is missing.
Grid lagged_levels(const Grid& changes, int terms, const Execution& execution) {
  Grid levels = changes;
  std::vector<double> level(levels.cols);
  for (Index t = 0; t < levels.rows; ++t) {
    for (Index i = 0; i < levels.cols; ++i) {
      const double change = changes(t, i);
      levels(t, i) = level[i] + 0 * change;
      level[i] += change == change ? change : 0.0;
    }
  }
  return detrended_units(levels.view(), terms, execution);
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

/// expected_reversion for units `first` to `last` - 1. `powers` are those of the root.
void expect_reversion(const Grid& changes, const ScaledPanel& panel, int terms,
                      const std::vector<double>& powers, Index first, Index last, Grid& out) {
  std::vector<double> levels(last - first), seen(levels);
  std::vector<double> ahead(levels), mass(levels);  // weighted sums over the changes still to come
  for (Index t = 0; terms > 1 && t < changes.rows; ++t) {
    for (Index i = first; i < last; ++i) {
      ahead[i - first] += panel.weights[t] * panel.z(t, i);
      mass[i - first] += std::isnan(changes(t, i)) ? 0.0 : panel.weights[t];
    }
  }
  const double root = powers[1], precision = 1 - root * root;
  std::vector<LineSums> sums(last - first, {precision});  // each unit starts at 0
  for (Index t = 0; t < changes.rows; ++t) {
    for (Index i = first, u = 0; i < last; ++i, ++u) {
      if (std::isnan(changes(t, i))) continue;
      const double n = seen[u]++, level = levels[u], left = panel.counts[i] - n;
      if (terms == 1) {
        out(t, i) = (root - 1) * (level - sums[u].level / sums[u].ones);
      } else if (left > 1) {
        // Centred changes also tell where the unit ends, `left` periods on. Only by their weighted
        // mean may they do so, or changing volatility would pass for mean reversion.
        const double final = level + left * ahead[u] / mass[u];
        ahead[u] -= panel.weights[t] * panel.z(t, i);
        mass[u] -= panel.weights[t];
        const double decay = powers[static_cast<Index>(left)],
                     weight = precision / (1 - decay * decay);
        LineSums s = sums[u];
        s.add(1 - decay, n + left - decay * n, final - decay * level, weight);
        const double slope =
            (s.ones * s.timed - s.cross * s.level) / (s.ones * s.times - s.cross * s.cross);
        const double start = (s.level - slope * s.cross) / s.ones;
        const double now = level - start - slope * n, end = final - start - slope * (n + left);
        const double pull = weight * powers[static_cast<Index>(left) - 1] * (end - decay * now);
        out(t, i) = ((root - 1) * now + pull - (end - now) / left) * std::sqrt(left / (left - 1));
      }
      levels[u] += panel.z(t, i);
      sums[u].add(1 - root, n + 1 - root * n, levels[u] - root * level, 1);
    }
  }
}

}  // namespace

Grid forward_demeaned(const Grid& values, const ScaledPanel& panel) {
  Grid out(values.rows, values.cols);
  std::vector<double> sum(values.cols), mass(values.cols);
  by_units(values, panel.execution, [&](Index first, Index last) {
    for (Index t = values.rows - 1; t >= 0; --t) {
      const double weight = panel.weights[t];
      for (Index i = first; i < last; ++i) {
        if (std::isnan(values(t, i))) continue;
        if (mass[i] > 0)
          out(t, i) = (panel.z(t, i) - sum[i] / mass[i]) * std::sqrt(mass[i] / (mass[i] + weight));
        sum[i] += weight * panel.z(t, i);
        mass[i] += weight;
      }
    }
  });
  return out;
}

void expected_reversion(const Grid& changes, const ScaledPanel& panel, int terms, double root,
                        Grid& out) {
  std::vector<double> powers(changes.rows + 2, 1.0);
  for (std::size_t k = 1; k < powers.size(); ++k)
    powers[k] = std::abs(powers[k - 1]) < 1e-9 ? 0.0 : powers[k - 1] * root;
  by_units(changes, panel.execution, [&](Index first, Index last) {
    expect_reversion(changes, panel, terms, powers, first, last, out);
  });
}

Grid without_reversion(const Grid& changes, int terms, const Execution& execution) {
  const Grid levels = lagged_levels(changes, terms, execution);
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

bool wanders(const Grid& changes, int terms, double units, const Execution& execution) {
  Grid levels = lagged_levels(changes, terms, execution);
  const auto [slope, length] = mean_root(levels);
  const double root = unbiased_root(slope, terms, length);
  for (Index t = levels.rows - 1; t >= 0; --t) {
    for (Index i = 0; i < levels.cols; ++i) levels(t, i) -= t > 0 ? root * levels(t - 1, i) : NAN;
  }
  const Grid e = detrended_units(levels.view(), terms, execution);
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
