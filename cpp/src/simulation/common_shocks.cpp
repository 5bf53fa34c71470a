#include "simulation/common_shocks.hpp"

#include <algorithm>
#include <utility>

#include "simd/kernels.hpp"

namespace panelroots {

namespace {

constexpr int kMostCommonParts = 4;

/// The best fit of factor(t) loading(i) to the observed cells, by alternating least squares.
/// Returns the weighted sum of squares that it explains.
double fit_one_factor(const Grid& z, const Grid& seen, const std::vector<double>& weights,
                      std::vector<double>& factor, std::vector<double>& loadings) {
  const auto dot = simd::kernels().dot;
  const Index units = z.cols;
  // The largest period is a start that does not depend on the order of the units.
  Index largest = 0;
  for (Index t = 0; t < z.rows; ++t) {
    factor[t] = weights[t] * dot(z.row(t), z.row(t), units);
    if (factor[t] > factor[largest]) largest = t;
  }
  loadings.assign(z.row(largest), z.row(largest) + units);
  std::vector<double> squares(units), along(units), spread(units);
  double explained = 0;
  for (int iteration = 0; iteration < 12; ++iteration) {
    for (Index i = 0; i < units; ++i)
      squares[i] = loadings[i] * loadings[i], along[i] = spread[i] = 0;
    for (Index t = 0; t < z.rows; ++t) {
      const double *row = z.row(t), *mask = seen.row(t), mass = dot(mask, squares.data(), units);
      const double f = factor[t] = mass > 0 ? dot(row, loadings.data(), units) / mass : 0.0;
      const double weighted = weights[t] * f;
      for (Index i = 0; i < units; ++i)
        along[i] += weighted * row[i], spread[i] += weighted * f * mask[i];
    }
    const double before = std::exchange(explained, 0.0);
    for (Index i = 0; i < units; ++i) {
      loadings[i] = spread[i] > 0 ? along[i] / spread[i] : 0.0;
      explained += loadings[i] * along[i];
    }
    if (explained < 1.01 * before) break;
  }
  return explained;
}

}  // namespace

CommonPart common_part(const Grid& residuals, const ScaledPanel& panel) {
  CommonPart part;
  Grid rest = panel.z, seen = residuals;
  for (double& value : seen.values) value = std::isnan(value) ? 0.0 : 1.0;
  std::vector<double> factor(rest.rows), loadings;
  double left = panel.count;
  for (; part.factors < kMostCommonParts; ++part.factors) {
    const double units = rest.cols - part.factors, periods = panel.count / rest.cols - part.factors;
    if (units < 5 || periods < 8) break;
    // Noise alone gives the first component this share (Marchenko and Pastur 1967).
    const double edge = std::pow(1 / std::sqrt(units) + 1 / std::sqrt(periods), 2);
    const double explained = fit_one_factor(rest, seen, panel.weights, factor, loadings);
    if (!(explained > std::max(1.5 * edge, 0.05) * left && explained < 0.9999 * left)) break;
    left -= explained;
    for (Index t = 0; t < rest.rows; ++t) {
      for (Index i = 0; i < rest.cols; ++i) rest(t, i) -= seen(t, i) * factor[t] * loadings[i];
    }
  }
  if (part.factors == 0) return part;
  part.values = residuals;
  for (Index t = 0; t < rest.rows; ++t) {
    for (Index i = 0; i < rest.cols; ++i) part.values(t, i) -= rest(t, i) * panel.scales[i];
  }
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
  for (Index k = z.cols; k < z.rows * z.cols; ++k)
    own.values[k] = z.values[k] * z.values[k - z.cols];
  const Grid all = period_products(z, z, reach), same = period_products(own, own, reach);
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
