// Sums over all pairs of units of their correlation, without an N x N matrix.
#pragma once

#include "linalg/dense.hpp"

namespace panelroots {

/// Each pair is correlated over the periods that it shares, if there are at least three.
struct PairSums {
  double pairs = 0;
  double correlation = 0;
  double weighted = 0;  ///< sqrt(shared periods) * correlation
  double squared = 0;   ///< shared periods * correlation^2

  void add(const PairSums& other);
  /// Pesaran's (2004) statistic; 0 if there are no pairs.
  double cd() const;
};

/// `values` has a column a unit, with NaN where missing. Without `squares`, `squared` may be 0.
PairSums pair_sums(const MatrixRef& values, bool squares, const Execution& execution);

/// The sum of the absolute correlations that pass 2 sqrt(ln N / shared periods) (Juodis and Reese
/// 2022). It visits every pair, so it is for panels of some hundreds of units.
double screened_correlations(const Matrix& values);

/// For small panels; NaN for a pair that shares too few periods.
Matrix correlation_matrix(const Matrix& values);

}  // namespace panelroots
