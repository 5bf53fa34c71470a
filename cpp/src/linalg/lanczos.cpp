// The leading eigenvectors by Lanczos's method, with full reorthogonalisation.
#include <algorithm>

#include "linalg/dense.hpp"

namespace panelroots {

namespace {

/// Empty where the whole decomposition is as quick, or where the iteration closes early, as it does
/// in a matrix of low rank, and could miss a repeated eigenvalue.
Spectrum lanczos_spectrum(const MatrixRef& a, Index count, const Wanted& wanted) {
  const Index n = a.rows(), most = std::min<Index>(2 * n / 3, 300);
  Index next_check = 2 * count + 7;
  if (next_check > most) return {};
  Matrix basis(n, most), tridiagonal = Matrix::Zero(most + 1, most + 1);
  Vector v(n);
  for (Index k = 0; k < n; ++k)
    v[k] = static_cast<double>((k * k * 7919 + k * 104729) % 1009) - 503.5;
  double length = std::sqrt(sum_of_squares(v));
  for (Index m = 1; m <= most; ++m) {
    basis.col(m - 1) = v / length;
    v = cross(a, basis.col(m - 1));
    for (int pass = 0; pass < 2; ++pass) {
      const Matrix along = cross(basis.leftCols(m), v);
      for (Index k = 0; k < m; ++k) v -= along(k, 0) * basis.col(k);
      tridiagonal(m - 1, m - 1) += along(m - 1, 0);
    }
    length = tridiagonal(m, m - 1) = tridiagonal(m - 1, m) = std::sqrt(sum_of_squares(v));
    if (!(length > 1e-10 * tridiagonal.diagonal().maxCoeff())) return {};
    if (m < std::min(next_check, most)) continue;
    next_check += next_check / 2;
    const Spectrum small = symmetric_spectrum(tridiagonal.topLeftCorner(m, m));
    // The length of a v - lambda v, for a pair.
    const auto error = [&](Index k) { return length * std::abs(small.vectors(m - 1, k)); };
    const Index kept = wanted ? wanted(small.values.head(count)) : count;
    bool settled = kept == count || error(kept) <= 1e-2 * small.values[kept];
    for (Index k = 0; k < kept; ++k)
      settled = settled && error(k) <= 1e-11 * small.values[kept - 1];
    if (settled)
      return {small.values.head(count), product(basis.leftCols(m), small.vectors.leftCols(count))};
  }
  return {};
}

}  // namespace

Spectrum leading_spectrum(const MatrixRef& a, Index count, const Wanted& wanted) {
  if (Spectrum found = lanczos_spectrum(a, count, wanted); found.values.size() > 0) return found;
  const Spectrum whole = symmetric_spectrum(a);
  return {whole.values.head(count), whole.vectors.leftCols(count)};
}

}  // namespace panelroots
