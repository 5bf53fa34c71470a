// An orthonormal basis that grows a column at a time, and passes over those that add nothing.
#pragma once

#include "linalg/dense.hpp"

namespace panelroots {

class Basis {
 public:
  /// Begins with `terms` deterministics at the periods `rows`, and has room for `more` columns.
  Basis(const std::vector<int>& rows, int terms, Index more);

  /// Whether the column was taken: what is new in it must pass its own rounding error, and
  /// `rounding` in root mean square.
  bool add(const VectorRef& column, double rounding = 0);

  Index size() const { return size_; }
  MatrixRef columns() const { return columns_.leftCols(size_); }
  /// `values` less their projection on the basis. A second pass takes out the first's rounding.
  Matrix purged(Matrix values, int passes = 1) const;

 private:
  void purge(double* column, int passes) const;

  Matrix columns_;
  Index size_ = 0;
};

}  // namespace panelroots
