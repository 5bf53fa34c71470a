#include "simulation/level_likelihood.hpp"

#include <algorithm>

#include "regression/series.hpp"
#include "simulation/newton.hpp"
#include "simulation/random_part.hpp"
#include "simulation/scaled_panel.hpp"

namespace panelroots {

namespace {

/// Bounds on the values that are read, and on the products that each deviance reads.
constexpr Index kMostLevels = 1 << 16, kMostLagProducts = 1 << 18;
constexpr double kImpossible = 1e30;

/// The pairs of lags j <= k in a filter's square, and then the pairs among a series' first values.
Index lag_pairs(Index lags) { return (lags + 1) * (lags + 2) / 2 + lags * (lags + 1) / 2; }

/// Appends the lag_pairs of each pair of the columns of `z`. `weights` begin at its first change.
void append_products(const MatrixRef& z, const double* weights, Index lags,
                     std::vector<double>& out) {
  const Index n = z.rows() - lags, m = z.cols();
  const Vector precision = Eigen::Map<const Vector>(weights + lags - 1, n).cwiseSqrt();
  Matrix lagged(n, m * (lags + 1));
  for (Index j = 0; j <= lags; ++j)
    lagged.middleCols(j * m, m) = precision.asDiagonal() * z.middleRows(lags - j, n);
  const Matrix sums = gram(lagged);
  const auto append = [&](Index count, auto product) {
    for (Index k = 0; k < count; ++k) {
      for (Index j = 0; j < k; ++j) out.push_back(product(j, k) + product(k, j));
      out.push_back(product(k, k));
    }
  };
  for (Index a = 0; a < m; ++a) {
    for (Index b = 0; b <= a; ++b) {
      append(lags + 1, [&](Index j, Index k) { return sums(j * m + a, k * m + b); });
      append(lags, [&](Index s, Index t) { return weights[0] * z(s, a) * z(t, b); });
    }
  }
}

/// The inverse covariance of an autoregression's first values (Siddiqui 1958). It is positive
/// definite just if the process is stationary.
Matrix first_precision(const Polynomial& ar) {
  const Index p = static_cast<Index>(ar.size()) - 1;
  Matrix precision = Matrix::Zero(p, p);
  for (Index s = 0; s < p; ++s) {
    for (Index t = 0; t < p; ++t) {
      for (Index j = 0; j <= std::min(s, t); ++j)
        precision(s, t) += ar[s - j] * ar[t - j] - ar[p - s + j] * ar[p - t + j];
    }
  }
  return precision;
}

/// Overwrites a lower triangle, packed by rows, with its Cholesky factor, and moves `row` past it.
/// Returns the log determinant of all but the last row, and the log of the last pivot.
std::pair<double, double> log_pivots(double*& row, Index size) {
  const double* first = row;
  double determinant = 1, pivot = 1;
  for (Index a = 0; a < size; row += ++a) {
    determinant *= pivot;
    const double* above = first;
    for (Index b = 0; b <= a; above += ++b) {
      for (Index k = 0; k < b; ++k) row[b] -= row[k] * above[k];
      if (b < a) row[b] /= above[b];
    }
    row[a] = std::sqrt(pivot = row[a]);
  }
  return {std::log(determinant), std::log(pivot)};
}

}  // namespace

LevelLikelihood::LevelLikelihood(const Residuals& levels, double root, int lags,
                                 const Execution& execution)
    : lags_(lags), execution_(execution) {
  const Index periods = levels.values.rows, all = levels.values.cols;
  const Index width = levels.terms + levels.with_responses(levels.order[0], root).cols() + 1;
  const Index affordable = std::min(kMostLevels / periods,
                                    2 * kMostLagProducts / (lag_pairs(lags) * width * (width + 1)));
  const Index units = std::min(all, std::max<Index>(affordable, 30));
  const auto unit = [&](Index u) { return levels.order[u * all / units]; };
  Matrix series(periods, units);
  for (Index t = 0; t < periods; ++t) {
    for (Index u = 0; u < units; ++u) series(t, u) = levels.values(t, unit(u));
  }
  // Unlike the levels, their changes show the shocks' volatility and dependence at any root.
  const ScaledPanel changes(changes_of(view_of(series), execution), execution);
  effect_ = changes.design_effect;
  const double seen = static_cast<double>((!series.array().isNaN()).count());

  std::vector<double> products;
  std::vector<int> rows;
  for (Index u = 0; u < units; ++u) {
    const Matrix others = levels.with_responses(unit(u), root);
    for (int t = 0; t < periods; ++t, rows.clear()) {
      for (; t < periods && !std::isnan(series(t, u)); ++t) rows.push_back(t);
      const Index length = static_cast<Index>(rows.size());
      if (length < lags + levels.terms + others.cols() + kFewestDegrees) continue;
      Basis basis = levels.basis(rows, others);
      const auto own = series.col(u).segment(rows[0], length);
      if (!basis.add(own, 1e-9 * own.cwiseAbs().maxCoeff())) continue;
      append_products(basis.columns(), &changes.weights[rows[0]], lags, products);
      runs_.push_back({length, basis.size()});
      units_ += static_cast<double>(length * units) / seen;
    }
  }
  products_ = Eigen::Map<const Matrix>(products.data(), lag_pairs(lags),
                                       static_cast<Index>(products.size()) / lag_pairs(lags));
}

double LevelLikelihood::deviance(const Arma& model) const {
  const Polynomial ar = expansion(model.ar, model.ma, lags_);
  const Matrix precision = first_precision(ar), root = cholesky_factor(precision, 0);
  if (root.size() == 0) return kImpossible;
  Vector form(products_.rows());
  double* next = form.data();
  for (Index k = 0; k <= lags_; ++k) {
    for (Index j = 0; j <= k; ++j) *next++ = ar[j] * ar[k];
  }
  for (Index t = 0; t < lags_; ++t) next = std::copy_n(&precision(0, t), t + 1, next);

  Matrix filtered = cross(products_, form);
  next = filtered.data();
  double total = -2 * root.diagonal().array().log().sum() * static_cast<double>(runs_.size());
  for (const Series& run : runs_) {
    const auto [of_regressors, of_rest] = log_pivots(next, run.columns);
    total += of_regressors + (run.length - run.columns + 1) * of_rest;
  }
  return std::isfinite(total) ? total / effect_ : kImpossible;
}

double LevelLikelihood::minimise(const std::function<Arma(const Vector&)>& model,
                                 Vector& at) const {
  const auto value = [&](const Vector& where) { return deviance(model(where)); };
  return newton_minimum(value, at, products_.size() / 8, execution_);
}

}  // namespace panelroots
