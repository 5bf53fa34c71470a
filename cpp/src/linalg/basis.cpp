#include "linalg/basis.hpp"

#include <cmath>

#include "simd/kernels.hpp"

namespace panelroots {

Basis::Basis(const std::vector<int>& rows, int terms, Index more)
    : columns_(static_cast<Index>(rows.size()), terms + more) {
  Vector column = Vector::Ones(columns_.rows());
  if (terms > 0) add(column);
  for (Index r = 0; r < column.size(); ++r) column[r] = rows[r] - rows[0];
  if (terms > 1) add(column);
}

bool Basis::add(const VectorRef& column, double rounding) {
  auto next = columns_.col(size_);
  next = column;
  purge(next.data(), 2);
  const double rest = sum_of_squares(next);
  if (!(rest > 1e-26 * sum_of_squares(column) + rounding * rounding * next.size())) return false;
  next /= std::sqrt(rest);
  ++size_;
  return true;
}

Matrix Basis::purged(Matrix values, int passes) const {
  for (Index c = 0; c < values.cols(); ++c) purge(values.col(c).data(), passes);
  return values;
}

/// Gram and Schmidt, on a few columns of the basis at a time.
void Basis::purge(double* column, int passes) const {
  constexpr Index kGroup = 8;
  const simd::SeriesKernels<double>& loops = simd::kernels().series;
  for (int pass = 0; pass < passes; ++pass) {
    for (Index first = 0; first < size_; first += kGroup) {
      const int count = static_cast<int>(std::min(kGroup, size_ - first));
      const double* series[kGroup + 1] = {column};
      double weights[kGroup + 1] = {1};
      for (int k = 1; k <= count; ++k) series[k] = columns_.col(first + k - 1).data();
      loops.add_dots(column, series + 1, count, 0, columns_.rows(), weights + 1);
      for (int k = 1; k <= count; ++k) weights[k] = -weights[k];
      loops.combine(series, weights, count + 1, 0, columns_.rows(), column);
    }
  }
}

}  // namespace panelroots
