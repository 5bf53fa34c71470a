#include "regression/long_run.hpp"

#include <algorithm>
#include <cmath>

#include "regression/lag_weights.hpp"
#include "regression/series.hpp"

namespace panelroots {

namespace {

/// Order q, the constant in the optimal bandwidth, and the rate of the pilot window.
struct KernelConstants {
  int order;
  double constant;
  double pilot_rate;
};

KernelConstants constants_of(Kernel kernel) {
  if (kernel == Kernel::bartlett) return {1, 1.1447, 2.0 / 9};
  if (kernel == Kernel::parzen) return {2, 2.6614, 4.0 / 25};
  return {2, 1.3221, 2.0 / 25};
}

struct Filled {
  Matrix values;  ///< from the first complete row to the last, zero in between where incomplete
  Index rows;
};

Filled complete_rows(const MatrixRef& w) {
  Vector sum = w.col(0);
  for (Index c = 1; c < w.cols(); ++c) sum += w.col(c);
  Index first = 0, last = w.rows();
  while (first < last && std::isnan(sum[first])) ++first;
  while (first < last && std::isnan(sum[last - 1])) --last;
  Filled result{w.middleRows(first, last - first), last - first};
  for (Index t = first; t < last; ++t) {
    if (!std::isnan(sum[t])) continue;
    result.values.row(t - first).setZero();
    --result.rows;
  }
  if (result.rows < 2) throw UnitFault{Cause::too_short, "is too short for a long-run variance"};
  return result;
}

/// Newey and West (1994), section 2, with the autocovariances of the columns added up.
double newey_west_width(const Matrix& w, Index rows, Kernel kernel) {
  const auto [order, constant, rate] = constants_of(kernel);
  const Index pilot = static_cast<Index>(4 * std::pow(rows / 100.0, rate));
  Vector g = Vector::Zero(std::min(pilot + 1, w.rows()));
  for (Index c = 0; c < w.cols(); ++c) g += lagged_products(w.col(c), w.col(c), g.size());
  double s0 = g[0], sq = 0;
  for (Index j = 1; j < g.size(); ++j) {
    s0 += 2 * g[j];
    sq += 2 * g[j] * (order == 1 ? j : j * j);
  }
  const double width = constant * std::pow(rows * (sq / s0) * (sq / s0), 1.0 / (2 * order + 1));
  return kernel == Kernel::quadratic_spectral ? width : std::floor(width);
}

/// Andrews (1991), equation 6.4, from an AR(1) for each column.
double andrews_width(const Matrix& w, Index rows, Kernel kernel, bool intercept,
                     double largest_root = 0.999) {
  const auto [order, constant, rate] = constants_of(kernel);
  const Index n = w.rows() - 1;
  double above = 0, below = 0, scale = 0;
  for (Index c = 0; c < w.cols(); ++c) {
    const auto before = w.col(c).head(n), now = w.col(c).tail(n);
    const double a = intercept ? before.mean() : 0, b = intercept ? now.mean() : 0;
    const double xx = sum_of_squares(before) - n * a * a, xy = dot(before, now) - n * a * b;
    if (!(xx > 0)) continue;
    const double r = std::clamp(xy / xx, -largest_root, largest_root);
    if (scale == 0) scale = xx;
    const double s2 = (sum_of_squares(now) - n * b * b - xy * xy / xx) / scale;
    const double gap2 = (1 - r) * (1 - r), weight = s2 * s2 / (gap2 * gap2);
    above += weight * 4 * r * r / (gap2 * (order == 1 ? (1 + r) * (1 + r) : gap2));
    below += weight;
  }
  return below > 0 ? constant * std::pow(rows * above / below, 1.0 / (2 * order + 1)) : 0.0;
}

LongRunCovariance weighted_covariance(const Matrix& w, Index rows, const Vector& weights) {
  LongRunCovariance result{Matrix(w.cols(), w.cols()), Matrix(w.cols(), w.cols())};
  for (Index a = 0; a < w.cols(); ++a) {
    for (Index b = 0; b < w.cols(); ++b) {
      const Vector g = lagged_products(w.col(a), w.col(b), weights.size());
      result.short_run(a, b) = g[0] / rows;
      result.one_sided(a, b) = dot(g, weights) / rows;
    }
  }
  return result;
}

}  // namespace

double rule_of_thumb_lags(Index rows) { return std::floor(4 * std::pow(rows / 100.0, 2.0 / 9)); }

double resolve_lags(const MatrixRef& w, const LongRun& spec, double standard, bool equalise) {
  if (spec.bandwidth == Bandwidth::standard) return standard;
  if (spec.bandwidth == Bandwidth::fixed) return spec.lags;
  Filled filled = complete_rows(w);
  for (Index c = 0; equalise && c < w.cols(); ++c) filled.values.col(c).normalize();
  if (spec.bandwidth == Bandwidth::kurozumi) {  // Kurozumi (2002), who counts lags, not a width
    const double lags = andrews_width(filled.values, filled.rows, spec.kernel, false, 0.7);
    return std::isnan(lags) ? 0 : std::floor(lags);
  }
  const double width = spec.bandwidth == Bandwidth::andrews
                           ? andrews_width(filled.values, filled.rows, spec.kernel, false)
                           : newey_west_width(filled.values, filled.rows, spec.kernel);
  const bool spectral = spec.kernel == Kernel::quadratic_spectral;
  if (std::isnan(width)) return 0;
  return std::clamp<double>(width - 1, spectral ? -1 : 0, 1e9);
}

double long_run_variance(const VectorRef& w, Kernel kernel, double lags) {
  const Vector filled = zero_filled(w);
  if (filled.size() < 2) throw UnitFault{Cause::too_short, "is too short for a long-run variance"};
  const Vector weights = lag_weights(kernel, lags, filled.size());
  const Vector g = lagged_products(filled, filled, weights.size());
  if (!(g[0] > 0))
    throw UnitFault{Cause::no_variation, "varies too little for a long-run variance"};
  return std::max(2 * dot(g, weights) - g[0], 1e-12 * g[0]) / observed_count(w);
}

double long_run_variance(const VectorRef& w, const LongRun& spec) {
  return long_run_variance(w, spec.kernel,
                           resolve_lags(w, spec, rule_of_thumb_lags(observed_count(w))));
}

LongRunCovariance long_run_covariance(const MatrixRef& w, Kernel kernel, double lags) {
  const Filled filled = complete_rows(w);
  return weighted_covariance(filled.values, filled.rows,
                             lag_weights(kernel, lags, filled.values.rows()));
}

double conditional_variance(const Matrix& covariance) {
  const Index k = covariance.rows() - 1;
  const Matrix weights = solve(covariance.bottomRightCorner(k, k), covariance.col(0).tail(k));
  const double variance = covariance(0, 0) - dot(weights.col(0), covariance.col(0).tail(k));
  if (!(variance > 1e-14 * covariance(0, 0))) {
    throw UnitFault{Cause::no_variation,
                    "has changes that the regressors' changes explain exactly"};
  }
  return variance;
}

double prewhitened_variance(const VectorRef& w, const LongRun& spec) {
  const Index n = w.size() - 1;
  const double r = std::clamp(dot(w.head(n), w.tail(n)) / sum_of_squares(w.head(n)), -0.97, 0.97);
  const Vector white = w.tail(n) - r * w.head(n);
  LongRun rule = spec;
  if (rule.bandwidth == Bandwidth::standard) rule.bandwidth = Bandwidth::andrews;
  return long_run_variance(white, spec.kernel, resolve_lags(white, rule, 0)) / ((1 - r) * (1 - r));
}

double squared_long_run_correlation(const VectorRef& a, const VectorRef& b) {
  const Index n = a.size() - 1;
  Matrix pairs(n, 4);  // lagged a and b, then current a and b
  const Vector first = detrended(a, 1), second = detrended(b, 1);
  pairs << first.head(n), second.head(n), first.tail(n), second.tail(n);
  Filled filled = complete_rows(pairs);
  filled.values /= filled.values.col(1).norm();
  const Matrix g = gram(filled.values);
  if (!(g(0, 1) * g(0, 1) < (1 - 1e-11) * g(0, 0) * g(1, 1))) return 1;
  if (g(0, 0) < 1e-20 * g(1, 1)) return 0;
  const Matrix transition = solve(g.topLeftCorner(2, 2), g.topRightCorner(2, 2));
  Matrix white = filled.values.rightCols(2);
  for (Index c = 0; c < 2; ++c) {
    white.col(c) -=
        transition(0, c) * filled.values.col(0) + transition(1, c) * filled.values.col(1);
  }
  const Kernel kernel = Kernel::quadratic_spectral;
  const Vector weights =
      kernel_weights(kernel, andrews_width(white, filled.rows, kernel, true), white.rows());
  // Recolouring is linear, so it can be applied to the series instead of their covariance.
  const Matrix recoloured = product(white, inverse(Matrix::Identity(2, 2) - transition));
  const Matrix omega = weighted_covariance(recoloured, filled.rows, weights).two_sided();
  const double squared = omega(0, 1) * omega(0, 1) / (omega(0, 0) * omega(1, 1));
  return std::isnan(squared) ? 1.0 : std::clamp(squared, 0.0, 1.0);
}

}  // namespace panelroots
