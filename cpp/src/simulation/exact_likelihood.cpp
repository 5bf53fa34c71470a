#include "simulation/exact_likelihood.hpp"

#include <algorithm>

#include "simulation/newton.hpp"

namespace panelroots {

ExactLikelihood::ExactLikelihood(const Grid& values, const ScaledPanel& panel, bool centred)
    : centred_(centred), execution_(panel.execution) {
  const Index rows = std::min<Index>(values.rows, 200);
  const Index stride = 1 + rows * rows * values.cols / 3'000'000;
  runs_ = Matrix::Zero(rows, (values.cols + stride - 1) / stride + 1);
  double used = 1;
  for (Index i = 0; i < values.cols; i += stride) {
    Index end = 0, longest = 0;
    for (Index t = 0, length = 0; t < values.rows; ++t) {
      length = std::isnan(values(t, i)) ? 0 : length + 1;
      if (length > longest) longest = length, end = t + 1;
    }
    used += longest = std::min(longest, rows);
    for (Index t = 0; t < longest; ++t) runs_(t, i / stride) = panel.z(end - longest + t, i);
    lengths_.push_back(longest);
  }
  runs_.rightCols(1).setOnes();
  // The periods are not weighted here, so uneven volatility leaves fewer of them.
  double sum = 0, squares = 0;
  for (const double weight : panel.weights) sum += 1 / weight, squares += 1 / (weight * weight);
  effect_ = panel.design_effect * squares * values.rows / (sum * sum) * used / panel.count;
}

double ExactLikelihood::deviance(const Arma& model) const {
  const Index periods = runs_.rows();
  const Polynomial impulse = expansion(model.ma, restrained(model.ar, 0.002), 400);
  const Eigen::Map<const Vector> weights(impulse.data(), static_cast<Index>(impulse.size()));
  const Vector covariances = lagged_products(weights, weights, periods);

  // Durbin and Levinson: column t gives the standardised error in foretelling period t.
  Matrix errors = Matrix::Zero(periods, periods);
  Vector past(periods), log_determinants = Vector::Zero(periods + 1);
  double variance = covariances[0];
  for (Index t = 0; t < periods; ++t) {
    if (t > 0) {
      double partial = covariances[t];
      for (Index j = 0; j < t - 1; ++j) partial -= past[j] * covariances[t - 1 - j];
      partial /= variance;
      past.head(t - 1) -= partial * past.head(t - 1).reverse().eval();
      past[t - 1] = partial;
      variance *= 1 - partial * partial;
    }
    errors.col(t).head(t) = -past.head(t).reverse() / std::sqrt(variance);
    errors(t, t) = 1 / std::sqrt(variance);
    log_determinants[t + 1] = log_determinants[t] + std::log(variance);
  }

  const Matrix e = cross(errors, runs_);
  double total = 0;
  for (Index i = 0; i + 1 < e.cols(); ++i) {
    const Index n = lengths_[i];
    const auto own = e.col(i).head(n), ones = e.col(e.cols() - 1).head(n);
    const double mass = centred_ ? sum_of_squares(ones) : 1.0,
                 along = centred_ ? dot(own, ones) : 0.0;
    const double rss = sum_of_squares(own) - along * along / mass;
    if (n > 3 && rss > 0)
      total += (n - centred_) * std::log(rss) + log_determinants[n] + std::log(mass);
  }
  return total / effect_;
}

double ExactLikelihood::minimise(const std::function<Arma(const Vector&)>& model, Vector at) const {
  const auto value = [&](const Vector& where) { return deviance(model(where)); };
  return newton_minimum(value, at, runs_.size(), execution_);
}

double reversion_over_moving_average(const Grid& changes, const ScaledPanel& panel, bool centred) {
  const ExactLikelihood likelihood(changes, panel, centred);
  double walk = HUGE_VAL, reverting = HUGE_VAL;
  for (const double theta : {0.25, 0.4, 0.55})
    walk = std::min(walk, likelihood.deviance({{1.0}, {1, -theta}}));
  for (const double root : {-0.3, 0.0, 0.25, 0.45, 0.65, 0.8, 0.9})
    reverting = std::min(reverting, likelihood.deviance({{1, -root}, {1, -1}}));
  return walk - reverting;
}

double walk_under_reversion(const Grid& changes, const ScaledPanel& panel, bool centred,
                            double root) {
  const ExactLikelihood likelihood(changes, panel, centred);
  const auto model = [&](const Vector& at) {
    return Arma{{1, -at[0]}, {1, at.size() > 1 ? -at[1] : -1.0}};
  };
  return likelihood.minimise(model, Vector::Constant(1, root)) -
         likelihood.minimise(model, Eigen::Vector2d(root - 0.1, 0.82));
}

}  // namespace panelroots
