#include "simulation/common_shocks.hpp"

#include <algorithm>
#include <utility>

#include "simd/kernels.hpp"

namespace panelroots {

namespace {

constexpr int kMostCommonParts = 4;

/// Each period's regression on the loadings, over the units that `observed` has.
void fit_factor(const Grid& z, const Grid& observed, const std::vector<double>& loadings,
                const Execution& execution, std::vector<double>& factor) {
  const auto dot = simd::kernels().dot;
  by_periods(z, execution, [&](Index first, Index last) {
    std::vector<double> seen(z.cols);
    for (Index t = first; t < last; ++t) {
      const double* row = observed.row(t);
      for (Index i = 0; i < z.cols; ++i) seen[i] = (row[i] == row[i] ? 1.0 : 0.0) * loadings[i];
      const double mass = dot(seen.data(), seen.data(), z.cols);
      factor[t] = mass > 0 ? dot(z.row(t), seen.data(), z.cols) / mass : 0.0;
    }
  });
}

/// Each unit's regression on the factor. Returns the weighted sum of squares explained.
double fit_loadings(const Grid& z, const Grid& observed, const std::vector<double>& factor,
                    const ScaledPanel& panel, std::vector<double>& loadings) {
  const Grid sums = sums_by_unit(z, 2, panel.execution, [&](const Tile& tile, Grid& own) {
    double* __restrict along = own.row(0), * __restrict spread = own.row(1);
    for (Index t = tile.from; t < tile.to; ++t) {
      const double *row = z.row(t) + tile.first, *seen = observed.row(t) + tile.first;
      const double weighted = panel.weights[t] * factor[t], square = weighted * factor[t];
      for (Index u = 0; u < tile.units; ++u)
        along[u] += weighted * row[u], spread[u] += seen[u] == seen[u] ? square : 0.0;
    }
  });
  double explained = 0;
  for (Index i = 0; i < z.cols; ++i) {
    loadings[i] = sums(1, i) > 0 ? sums(0, i) / sums(1, i) : 0.0;
    explained += loadings[i] * sums(0, i);
  }
  return explained;
}

/// The best fit of factor(t) loading(i) to the observed cells, by alternating least squares.
/// Returns the weighted sum of squares that it explains, or stops well short of `wanted`.
double fit_one_factor(const Grid& z, const Grid& observed, const ScaledPanel& panel, double wanted,
                      std::vector<double>& factor, std::vector<double>& loadings) {
  // The largest period is a start that does not depend on the order of the units.
  const Grid squares = period_products(z, z, 0, panel.execution);
  for (Index t = 0; t < z.rows; ++t) factor[t] = panel.weights[t] * squares(t, 0);
  const Index largest = std::max_element(factor.begin(), factor.end()) - factor.begin();
  loadings.assign(z.row(largest), z.row(largest) + z.cols);
  double explained = 0;
  for (int iteration = 0; iteration < 12; ++iteration) {
    fit_factor(z, observed, loadings, panel.execution, factor);
    const double before =
        std::exchange(explained, fit_loadings(z, observed, factor, panel, loadings));
    if (explained < 1.01 * before || (explained < 1.3 * before && explained < wanted / 4)) break;
  }
  return explained;
}

}  // namespace

CommonPart common_part(const Grid& residuals, const ScaledPanel& panel) {
  CommonPart part;
  std::vector<double> factor(residuals.rows), loadings;
  double left = panel.count;
  Grid& rest = part.own;  // over the units' scales, until the end
  for (; part.factors < kMostCommonParts; ++part.factors) {
    const double units = residuals.cols - part.factors,
                 periods = panel.count / residuals.cols - part.factors;
    if (units < 5 || periods < 8) break;
    // Noise alone gives the first component this share (Marchenko and Pastur 1967).
    const double edge = std::pow(1 / std::sqrt(units) + 1 / std::sqrt(periods), 2);
    const double wanted = std::max(1.5 * edge, 0.05) * left;
    const Grid& z = part.factors == 0 ? panel.z : rest;
    const double explained = fit_one_factor(z, residuals, panel, wanted, factor, loadings);
    if (!(explained > wanted && explained < 0.9999 * left)) break;
    left -= explained;
    if (part.factors == 0)
      part.shared = zeros_during(z, panel.execution, [&] { rest = Grid(z.rows, z.cols); });
    by_periods(z, panel.execution, [&](Index first, Index last) {
      for (Index t = first; t < last; ++t) {
        const double *seen = residuals.row(t), *row = z.row(t), f = factor[t];
        double* out = rest.row(t);
        for (Index i = 0; i < z.cols; ++i)
          out[i] = row[i] - (seen[i] == seen[i] ? f : 0.0) * loadings[i];
      }
    });
  }
  if (part.factors == 0) return part;
  by_periods(rest, panel.execution, [&](Index first, Index last) {
    for (Index t = first; t < last; ++t) {
      for (Index i = 0; i < rest.cols; ++i) {
        rest(t, i) = rest(t, i) * panel.scales[i] + 0 * residuals(t, i);
        part.shared(t, i) = residuals(t, i) - rest(t, i);
      }
    }
  });
  return part;
}

/// The sum of the squared cross-covariances at lag one, less its mean, is the sum over pairs of
/// periods of the terms below. Each changes sign with the periods' signs, which gives its variance.
double lead_lag_evidence(const ScaledPanel& panel) {
  const Grid& z = panel.z;
  if (z.cols < 2) return 0;
  const double affordable = 2e7 / static_cast<double>(z.values.size());
  const int reach = static_cast<int>(std::min<double>(z.rows - 1, std::max(affordable, 8.0)));
  Grid own(z.rows, z.cols);
  by_periods(z, panel.execution, [&](Index first, Index last) {
    for (Index k = std::max<Index>(first, 1) * z.cols; k < last * z.cols; ++k)
      own.values[k] = z.values[k] * z.values[k - z.cols];
  });
  const Grid all = period_products(z, z, reach, panel.execution),
             same = period_products(own, own, reach, panel.execution);
  double sum = 0, squares = 0;
  for (Index t = 2; t < z.rows; ++t) {
    // Near periods are left out, since the units' own mean reversion shows there.
    for (Index k = 3; k <= std::min<Index>(reach, t - 1); ++k) {
      const double term =
          panel.weights[t] * panel.weights[t - k] * (all(t, k) * all(t - 1, k) - same(t, k));
      sum += term;
      squares += term * term;
    }
  }
  // The mean over pairs of units of the squared correlation, which mean reversion alone keeps
  // small.
  const double units = panel.count / z.rows, strength = 2 * sum / (units * units * z.rows * reach);
  return strength > 0.004 ? sum / std::sqrt(squares) : 0.0;
}

}  // namespace panelroots
