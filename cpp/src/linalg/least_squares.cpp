#include "linalg/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace panelroots {

namespace {

constexpr double kCrossProductShare = 1e-5;  // smallest relative pivot that keeps 1e-8
constexpr double kCollinearShare = 1e-24;    // of a column's sum of squares

/// Overwrites cross-products with their upper Cholesky factor; false if digits are lost.
bool factorise_in_place(Matrix& g) {
  // Works on the lower triangle, whose columns are contiguous and whose updates are independent.
  const Index size = g.cols();
  const Vector diagonal = g.diagonal();
  for (Index k = 0; k < size; ++k) {
    double* __restrict column = &g(0, k);
    if (!(column[k] > kCrossProductShare * diagonal[k])) return false;
    const double scale = 1 / std::sqrt(column[k]);
    for (Index i = k; i < size; ++i) column[i] *= scale;
    for (Index j = k + 1; j < size; ++j) {
      double* __restrict later = &g(0, j);
      for (Index i = j; i < size; ++i) later[i] -= column[j] * column[i];
    }
    for (Index i = k + 1; i < size; ++i) g(k, i) = std::exchange(column[i], 0.0);
  }
  return true;
}

}  // namespace

LeastSquares::LeastSquares(const MatrixRef& z, Solver solver) : rows_(z.rows()) {
  if (solver == Solver::automatic) {
    r_ = gram(z);
    rank_ = regressors();
    if (factorise_in_place(r_)) return;
  }
  r_ = householder_factor(z);
  const auto independent = [&](Index k) {
    return r_(k, k) * r_(k, k) > kCollinearShare * r_.col(k).squaredNorm();
  };
  for (rank_ = 0; rank_ < regressors() && independent(rank_);) ++rank_;
}

LeastSquares LeastSquares::subset(const std::vector<Index>& columns) const {
  Matrix chosen(r_.rows(), static_cast<Index>(columns.size()) + 1);
  for (std::size_t c = 0; c < columns.size(); ++c) chosen.col(c) = r_.col(columns[c]);
  chosen.col(chosen.cols() - 1) = r_.col(regressors());
  LeastSquares result(chosen);
  result.rows_ = rows_;
  return result;
}

bool LeastSquares::fits_exactly(Index k) const {
  return !(rss(k) > kCollinearShare * r_.col(regressors()).squaredNorm());
}

double LeastSquares::rss(Index k) const {
  const auto response = r_.col(regressors());
  return std::max(response.tail(r_.rows() - k).squaredNorm(), 1e-32 * response.squaredNorm());
}

Vector LeastSquares::coefficients(Index k) const {
  Vector b = r_.col(regressors()).head(k);
  for (Index j = k - 1; j >= 0; --j) {
    b[j] /= r_(j, j);
    for (Index i = 0; i < j; ++i) b[i] -= r_(i, j) * b[j];
  }
  return b;
}

double LeastSquares::purged_ss(Index j, Index k) const {
  Vector w(k - j);  // row j of the inverse of R
  for (Index c = j; c < k; ++c) {
    double sum = c == j ? 1.0 : 0.0;
    for (Index i = j; i < c; ++i) sum -= w[i - j] * r_(i, c);
    w[c - j] = sum / r_(c, c);
  }
  return 1 / w.squaredNorm();
}

Matrix LeastSquares::purged_gram(Index first, Index count) const {
  return gram(r_.block(first, first, count, count));
}

Vector LeastSquares::residuals(const MatrixRef& z, Index k) const {
  const Vector b = coefficients(k);
  Vector e = z.col(z.cols() - 1);
  for (Index j = 0; j < k; ++j) e -= b[j] * z.col(j);
  return e;
}

}  // namespace panelroots
