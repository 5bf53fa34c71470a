#include "simulation/innovations.hpp"

#include <algorithm>
#include <numeric>

#include "panel/prepare.hpp"

namespace panelroots {

namespace {

/// Runs the recursion for the residuals `e` of `w` through time, forwards (`step` 1) or backwards
/// (-1). A NaN in `w` takes its innovation from `stand_in`, and is replaced by the value implied.
void whiten(Grid& w, Grid& e, const Grid& ar, const Grid& ma, const Grid& stand_in, Index step) {
  const Index units = w.cols;
  std::vector<double> foretold(units);
  for (Index done = 0; done < w.rows; ++done) {
    const Index t = step > 0 ? done : w.rows - 1 - done;
    std::fill(foretold.begin(), foretold.end(), 0.0);
    for (const auto& [weights, past] : {std::pair{&ar, &w}, std::pair{&ma, &e}}) {
      for (Index j = 0; j < std::min(weights->rows, done); ++j) {
        const double *weight = weights->row(j), *before = past->row(t - step * (j + 1));
        for (Index i = 0; i < units; ++i) foretold[i] += weight[i] * before[i];
      }
    }
    double* __restrict now = w.row(t), * __restrict out = e.row(t);
    const double* spare = stand_in.row(t);
    for (Index i = 0; i < units; ++i) {
      const double known = now[i] - foretold[i];
      out[i] = known == known ? known : spare[i];
      now[i] = foretold[i] + out[i];
    }
  }
}

}  // namespace

Grid unit_noise(const ScaledPanel& panel, Index rows, Random& random) {
  const Grid& z = panel.z;
  std::vector<double> marks(z.cols);
  for (Index t = 0; t < z.rows; t += 1 + z.rows / 50) {
    const double weight = std::sin(t + 1.0);
    for (Index i = 0; i < z.cols; ++i) marks[i] += weight * z(t, i) * z(t, i);
  }
  std::vector<Index> order(z.cols);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return marks[a] < marks[b]; });
  Grid noise = random.normal_grid(rows, z.cols);
  for (Index t = 0; t < rows; ++t) {
    std::copy_n(noise.row(t), z.cols, marks.begin());
    for (Index k = 0; k < z.cols; ++k) noise(t, order[k]) = marks[k];
  }
  return noise;
}

Grid arma_residuals(const Grid& values, const ScaledPanel& panel, const std::vector<Arma>& models,
                    const Grid& noise) {
  const Grid ar = coefficient_rows(models, &Arma::ar, -1),
             ma = coefficient_rows(models, &Arma::ma, 1);
  const Index lead = std::min(ma.rows, kMostPresample), units = values.cols,
              rows = lead + values.rows;
  Grid w(rows, units, kMissing), e(rows, units), stand_in(rows, units);
  std::copy(values.values.begin(), values.values.end(), w.row(lead));
  std::vector<Index> first(units, rows), last(units, -1);
  for (Index t = lead; t < rows; ++t) {
    for (Index i = 0; i < units; ++i) {
      if (!std::isnan(w(t, i))) first[i] = std::min(first[i], t - lead), last[i] = t;
    }
  }
  const double gain = variance_of(models[0]);
  for (Index t = 0; t < rows; ++t) {
    const double size = 1 / std::sqrt(gain * panel.weights[std::max<Index>(t - lead, 0)]);
    const double* normals = noise.row(t - lead + kMostPresample);
    for (Index i = 0; i < units; ++i)
      stand_in(t, i) = t >= first[i] && t <= last[i] ? size * panel.scales[i] * normals[i] : 0.0;
  }
  const auto outside = [&](Grid& grid, double fill) {
    for (Index t = 0; t < rows; ++t) {
      for (Index i = 0; i < units; ++i)
        grid(t, i) = t < first[i] || t > last[i] ? fill : grid(t, i);
    }
  };
  // A first value holds innovations from before the sample. The process looks the same backwards,
  // so running it back draws the earlier values given the observed ones.
  if (lead > 0) whiten(w, e, ar, ma, stand_in, -1);
  outside(w, 0.0);
  whiten(w, e, ar, ma, stand_in, 1);
  outside(e, kMissing);
  return e;
}

void restore_deterministics(Grid& residuals, const std::vector<double>& weights, int terms,
                            const Grid& noise) {
  if (terms == 0) return;
  std::vector<double> padded(residuals.rows - weights.size(), weights[0]);
  padded.insert(padded.end(), weights.begin(), weights.end());
  const std::vector<double> variances = centre_units(residuals, padded);
  // Beside an estimated variance a true mean is Student's t, here by Fisher's expansion.
  const auto student = [&](double z) { return z + (z * z * z + z) / (4.0 * (residuals.rows - 1)); };
  std::vector<double> means(residuals.cols), slopes(residuals.cols);
  for (Index i = 0; i < residuals.cols; ++i) {
    means[i] = std::sqrt(variances[i]) * student(noise(0, i));
    slopes[i] = std::sqrt(variances[i]) * student(noise(1, i));
  }
  for (Index t = 0; t < residuals.rows; ++t) {
    const double tilt = terms < 2 ? 0.0 : std::sqrt(12.0) * ((t + 0.5) / residuals.rows - 0.5);
    for (Index i = 0; i < residuals.cols; ++i) residuals(t, i) += means[i] + tilt * slopes[i];
  }
}

}  // namespace panelroots
