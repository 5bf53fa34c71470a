#include "simulation/scaled_panel.hpp"

#include <algorithm>
#include <numeric>

#include "simd/kernels.hpp"

namespace panelroots {

namespace {

/// No period counts as calmer than this share of the typical variance.
constexpr double kCalmest = 0.015;

/// Sets the units' weighted root mean squares, and returns their inverses.
std::vector<double> measure_scales(const Grid& values, ScaledPanel& panel) {
  const Grid sums = sums_by_unit(values, 2, panel.execution, [&](const Tile& tile, Grid& own) {
    double* __restrict squares = own.row(0), * __restrict counts = own.row(1);
    for (Index t = tile.from; t < tile.to; ++t) {
      const double *row = values.row(t) + tile.first, weight = panel.weights[t];
      for (Index u = 0; u < tile.units; ++u) {
        const double value = row[u] == row[u] ? row[u] : 0.0;
        squares[u] += weight * value * value;
        counts[u] += row[u] == row[u] ? 1.0 : 0.0;
      }
    }
  });
  std::vector<double> inverse(values.cols);
  for (Index i = 0; i < values.cols; ++i) {
    const double sum = sums(0, i), count = panel.counts[i] = sums(1, i);
    panel.scales[i] = sum > 0 ? std::sqrt(sum / count) : 0.0;
    inverse[i] = sum > 0 ? 1 / panel.scales[i] : 0.0;
  }
  return inverse;
}

/// Fills `z` with the units over their weighted root mean squares. Returns each period's sum of
/// squares.
std::vector<double> scale_units(const Grid& values, ScaledPanel& panel) {
  std::vector<double> inverse;
  const auto measure = [&] { inverse = measure_scales(values, panel); };
  if (panel.z.values.empty())
    panel.z = zeros_during(values, panel.execution, measure);
  else
    measure();
  std::vector<double> squares(values.rows);
  by_periods(values, panel.execution, [&](Index first, Index last) {
    for (Index t = first; t < last; ++t) {
      const double* row = values.row(t);
      double* __restrict out = panel.z.row(t);
      for (Index i = 0; i < values.cols; ++i) out[i] = row[i] == row[i] ? 1.0 : 0.0;
      panel.members[t] = simd::kernels().dot(out, out, values.cols);
      for (Index i = 0; i < values.cols; ++i)
        out[i] = (row[i] == row[i] ? row[i] : 0.0) * inverse[i];
      squares[t] = simd::kernels().dot(out, out, values.cols);
    }
  });
  return squares;
}

/// From the variance of the period sums of the first few lag products.
double measure_design_effect(const ScaledPanel& panel) {
  const int lags = static_cast<int>(std::clamp<Index>(panel.z.rows / 3, 1, 5));
  const Grid products = period_products(panel.z, panel.z, lags, panel.execution);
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
/// `squares` are each period's, of the present `z`.
std::vector<double> inverse_volatility(const ScaledPanel& panel, const std::vector<double>& squares,
                                       bool centred) {
  const Index periods = panel.z.rows;
  const double wanted = 30 * panel.design_effect * periods / (panel.count + 1);
  const Index reach = std::max<Index>(1, static_cast<Index>(std::min(wanted, 15.0)));
  const double typical =
      std::accumulate(squares.begin(), squares.end(), 1e-9) / (panel.count + 1e-9);
  std::vector<double> variances(periods), weights(periods);
  for (Index t = 0; t < periods; ++t) {
    double sum = 0, count = 0;
    for (Index s = std::max<Index>(0, t - reach); s < std::min(periods, t + reach + 1); ++s)
      sum += squares[s], count += panel.members[s];
    variances[t] = count > 0 ? kCalmest * typical + (1 - kCalmest) * sum / count : typical;
  }
  // A weighted mean takes its own variance out of every period, which the calm ones feel most.
  const double length = std::max(panel.count / panel.z.cols, 2.0),
               kept = centred ? 1 - 1 / length : 1;
  double taken = 0;
  for (int pass = 0; pass < (centred ? 4 : 1); ++pass) {
    double mass = 0;
    for (Index t = 0; t < periods; ++t) mass += weights[t] = 1 / (kept * variances[t] + taken);
    taken = periods / (length * mass);
  }
  return weights;
}

/// centre_units for the `units` columns from `first` on, whose variances go to `variance`.
void centre_block(Grid& values, Index first, Index units, const std::vector<double>& weights,
                  double* variance) {
  std::vector<double> centre(units), bound(units, 1e300);
  // The first pass is the weighted mean. The others weigh down what lies beyond `bound`, three
  // mean absolute deviations (Huber 1964).
  for (int pass = 0; pass < 4; ++pass) {
    std::vector<double> sum(units), mass(units), spread(units), squares(units), count(units),
        total(units);
    for (Index t = 0; t < values.rows; ++t) {
      const double *row = values.row(t) + first, weight = weights[t], root = std::sqrt(weight);
      for (Index i = 0; i < units; ++i) {
        const double gap = row[i] - centre[i], seen = gap == gap ? 1.0 : 0.0;
        const double d = gap == gap ? gap : 0.0, size = root * std::abs(d), most = bound[i];
        const double share = seen * most / (size > most ? size : most);
        sum[i] += weight * share * d;
        squares[i] += weight * share * share * d * d;
        mass[i] += weight * share;
        spread[i] += share * size;
        count[i] += seen;
        total[i] += seen * weight;
      }
    }
    for (Index i = 0; i < units; ++i) {
      if (count[i] < 2) continue;
      centre[i] += sum[i] / mass[i];
      variance[i] = squares[i] / (mass[i] * mass[i]) * total[i] / (count[i] - 1);
      if (pass > 0) bound[i] = std::max(3 * spread[i] / count[i], 1e-300);
    }
  }
  for (Index t = 0; t < values.rows; ++t) {
    for (Index i = 0; i < units; ++i) values(t, first + i) -= centre[i];
  }
}

}  // namespace

ScaledPanel::ScaledPanel(const Grid& values, const Execution& team, Centred centred)
    : ScaledPanel(values, team, std::vector<double>(values.rows, 1.0)) {
  // The weights depend on the design effect and on the units' scales, and those on the weights.
  for (int pass = 0; pass < 2 && (pass == 0 || design_effect > 1.5 || uneven()); ++pass) {
    weights = inverse_volatility(*this, squares_, centred == Centred::by_weights);
    squares_ = scale_units(values, *this);
    design_effect = measure_design_effect(*this);
  }
}

ScaledPanel::ScaledPanel(const Grid& values, const Execution& team,
                         std::vector<double> period_weights)
    : execution(team),
      scales(values.cols),
      counts(values.cols),
      members(values.rows),
      weights(std::move(period_weights)),
      squares_(scale_units(values, *this)) {
  count = std::accumulate(members.begin(), members.end(), 0.0);
}

bool ScaledPanel::uneven() const {
  const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
  return *most > 3 * *least;
}

Grid period_products(const Grid& a, const Grid& b, int lags, const Execution& execution) {
  constexpr Index kTile = 4;  // periods that share each reading of the earlier ones
  const simd::Kernels& kernels = simd::kernels();
  Grid products(a.rows, lags + 1);
  by_periods(a, execution, [&](Index first, Index last) {
    if (lags < kTile || a.cols < 64) {
      for (Index t = first; t < last; ++t) {
        for (Index k = 0; k <= std::min<Index>(lags, t); ++k)
          products(t, k) = kernels.dot(a.row(t), b.row(t - k), a.cols);
      }
      return;
    }
    std::vector<double> tile(kTile * (lags + kTile));
    for (Index from = first; from < last; from += kTile) {
      const Index count = std::min(kTile, last - from), earliest = std::max<Index>(from - lags, 0);
      kernels.cross(a.row(from), a.cols, count, b.row(earliest), b.cols, from + count - earliest,
                    a.cols, false, tile.data());
      for (Index t = from; t < from + count; ++t) {
        for (Index k = 0; k <= std::min<Index>(lags, t); ++k)
          products(t, k) = tile[(t - k - earliest) * count + t - from];
      }
    }
  });
  return products;
}

std::vector<double> centre_units(Grid& values, const std::vector<double>& weights,
                                 const Execution& execution) {
  std::vector<double> variances(values.cols);
  by_few_units(values, execution, [&](Index first, Index last) {
    centre_block(values, first, last - first, weights, variances.data() + first);
  });
  return variances;
}

}  // namespace panelroots
