#include "linalg/basis.hpp"

#include <cmath>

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
  // A second pass of Gram and Schmidt restores the orthogonality that cancellation cost the first.
  for (int pass = 0; pass < 2; ++pass) {
    for (Index c = 0; c < size_; ++c) next -= dot(columns_.col(c), next) * columns_.col(c);
  }
  const double rest = sum_of_squares(next);
  if (!(rest > 1e-26 * sum_of_squares(column) + rounding * rounding * next.size())) return false;
  next /= std::sqrt(rest);
  ++size_;
  return true;
}

Matrix Basis::purged(const MatrixRef& values) const {
  if (size_ == 0) return values;
  return values - product(columns(), cross(columns(), values));
}

}  // namespace panelroots
