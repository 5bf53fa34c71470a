#include "simulation/scaled_panel.hpp"

#include <algorithm>

#include "simd/kernels.hpp"

namespace panelroots {

namespace {

/// Fills `z` with the units over their weighted root mean squares.
void scale_units(const Grid& values, ScaledPanel& panel) {
  std::vector<double> squares(values.cols), inverse(values.cols);
  for (Index t = 0; t < values.rows; ++t) {
    const double *row = values.row(t), weight = panel.weights[t];
    for (Index i = 0; i < values.cols; ++i)
      squares[i] += row[i] == row[i] ? weight * row[i] * row[i] : 0.0;
  }
  for (Index i = 0; i < values.cols; ++i) {
    panel.scales[i] = squares[i] > 0 ? std::sqrt(squares[i] / panel.counts[i]) : 0.0;
    inverse[i] = squares[i] > 0 ? 1 / panel.scales[i] : 0.0;
  }
  for (Index t = 0; t < values.rows; ++t) {
    const double* row = values.row(t);
    double* __restrict out = panel.z.row(t);
    for (Index i = 0; i < values.cols; ++i) out[i] = row[i] == row[i] ? row[i] * inverse[i] : 0.0;
  }
}

/// From the variance of the period sums of the first few lag products.
double measure_design_effect(const ScaledPanel& panel) {
  const int lags = static_cast<int>(std::clamp<Index>(panel.z.rows / 3, 1, 5));
  const Grid products = period_products(panel.z, panel.z, lags);
  double along = 0, spread = 0, squares = 0, expected = 0;
  for (Index t = 1; t < products.rows; ++t) {
    along += panel.weights[t] * products(t, 1);
    spread += panel.weights[t] * products(t - 1, 0);
  }
  if (!(spread > 0)) return 1;
  const double slope = along / spread;
  for (int k = 1; k <= lags; ++k) {
    // Each lag's own mean is signal, not noise.
    double sum = 0, mass = 0;
    const auto term = [&](Index t) {
      return panel.weights[t] * (products(t, k) - slope * products(t - 1, k - 1));
    };
    for (Index t = k; t < products.rows; ++t) sum += term(t), mass += panel.members[t];
    for (Index t = k; mass > 0 && t < products.rows; ++t) {
      squares += std::pow(term(t) - sum / mass * panel.members[t], 2);
      expected += panel.weights[t] * products(t - k, 0);
    }
  }
  return expected > 0 ? std::max(1.0, squares / (expected * std::max(1 - slope * slope, 0.02))) : 1;
}

/// Each window holds at least three periods, and is worth about 60 independent observations.
std::vector<double> inverse_volatility(const ScaledPanel& panel) {
  const Index periods = panel.z.rows;
  const double wanted = 30 * panel.design_effect * periods / (panel.count + 1);
  const Index reach = std::max<Index>(1, static_cast<Index>(std::min(wanted, 15.0)));
  const Grid squares = period_products(panel.z, panel.z, 0);
  std::vector<double> weights(periods);
  for (Index t = 0; t < periods; ++t) {
    double sum = 0, count = 0;
    for (Index s = std::max<Index>(0, t - reach); s < std::min(periods, t + reach + 1); ++s)
      sum += squares(s, 0), count += panel.members[s];
    weights[t] = count > 0 ? 1 / (0.03 + 0.97 * sum / count) : 1.0;
  }
  return weights;
}

}  // namespace

ScaledPanel::ScaledPanel(const Grid& values, std::vector<double> period_weights)
    : z(values.rows, values.cols),
      scales(values.cols),
      counts(values.cols),
      members(values.rows),
      weights(std::move(period_weights)) {
  for (Index t = 0; t < values.rows; ++t) {
    const double* row = values.row(t);
    Index present = 0;
    for (Index i = 0; i < values.cols; ++i) {
      counts[i] += row[i] == row[i] ? 1.0 : 0.0;
      present += row[i] == row[i];
    }
    count += members[t] = static_cast<double>(present);
  }
  const bool given = !weights.empty();
  if (!given) weights.assign(values.rows, 1.0);
  scale_units(values, *this);
  // The weights' window depends on the design effect, and that on the weights.
  for (int pass = 0; !given && pass < 2 && (pass == 0 || design_effect > 1.5); ++pass) {
    if (pass > 0) weights.assign(values.rows, 1.0), scale_units(values, *this);
    weights = inverse_volatility(*this);
    scale_units(values, *this);
    design_effect = measure_design_effect(*this);
  }
}

Grid period_products(const Grid& a, const Grid& b, int lags) {
  const auto dot = simd::kernels().dot;
  Grid products(a.rows, lags + 1);
  for (Index t = 0; t < a.rows; ++t) {
    for (Index k = 0; k <= std::min<Index>(lags, t); ++k)
      products(t, k) = dot(a.row(t), b.row(t - k), a.cols);
  }
  return products;
}

std::vector<double> centre_units(Grid& values, const std::vector<double>& weights) {
  const Index units = values.cols;
  std::vector<double> centre(units), variance(units), bound(units, 1e300);
  // The first pass is the weighted mean. The others weigh down what lies beyond `bound`, three
  // mean absolute deviations (Huber 1964).
  for (int pass = 0; pass < 4; ++pass) {
    std::vector<double> sum(units), mass(units), spread(units), squares(units), count(units);
    for (Index t = 0; t < values.rows; ++t) {
      const double *row = values.row(t), weight = weights[t], root = std::sqrt(weight);
      for (Index i = 0; i < units; ++i) {
        const double seen = row[i] == row[i] ? 1.0 : 0.0;
        const double d = row[i] == row[i] ? row[i] - centre[i] : 0.0, size = root * std::abs(d);
        const double share = seen * bound[i] / std::max(size, bound[i]);
        sum[i] += weight * share * d;
        squares[i] += weight * weight * share * share * d * d;
        mass[i] += weight * share;
        spread[i] += share * size;
        count[i] += seen;
      }
    }
    for (Index i = 0; i < units; ++i) {
      if (count[i] < 2) continue;
      centre[i] += sum[i] / mass[i];
      variance[i] = squares[i] / (mass[i] * mass[i]) * count[i] / (count[i] - 1);
      if (pass > 0) bound[i] = std::max(3 * spread[i] / count[i], 1e-300);
    }
  }
  for (Index t = 0; t < values.rows; ++t) {
    for (Index i = 0; i < units; ++i) values(t, i) -= centre[i];
  }
  return variance;
}

}  // namespace panelroots
