// Least squares of a matrix's last column on the columns before it.
#pragma once

#include <vector>

#include "linalg/dense.hpp"

namespace panelroots {

/// Holds the triangular factor, from which the fit on any leading `k` regressors can be read.
class LeastSquares {
 public:
  /// `automatic` factorises the cross-products, and turns to Householder QR if they lose digits.
  enum class Solver { automatic, householder };

  explicit LeastSquares(const MatrixRef& z, Solver solver = Solver::automatic);

  /// The same response on some of the regressors, in the order given.
  LeastSquares subset(const std::vector<Index>& columns) const;

  Index rows() const { return rows_; }
  Index regressors() const { return r_.cols() - 1; }
  /// The number of leading regressors that are linearly independent.
  Index rank() const { return rank_; }
  bool fits_exactly(Index k) const;

  /// Never below the rounding error of the response, so ratios stay finite.
  double rss(Index k) const;
  Vector coefficients(Index k) const;
  /// The sum of squares of regressor `j` purged of the others among the first `k`.
  double purged_ss(Index j, Index k) const;
  /// The cross-products of columns [first, first + count) purged of those before them.
  Matrix purged_gram(Index first, Index count) const;
  /// `z` is the matrix that was factorised.
  Vector residuals(const MatrixRef& z, Index k) const;

 private:
  Matrix r_;
  Index rows_, rank_ = 0;
};

}  // namespace panelroots
