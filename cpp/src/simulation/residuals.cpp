#include "simulation/residuals.hpp"

#include <bitset>
#include <cmath>

#include "regression/series.hpp"
#include "simulation/passes.hpp"

namespace panelroots {

namespace {

/// Prais and Winsten's (1954) transformation of `z`, whose rows stand at the periods `rows`.
void whiten_rows(Matrix& z, const std::vector<int>& rows, double root,
                 const std::vector<double>& weights) {
  for (Index r = z.rows() - 1; r >= 0; --r) {
    const int gap = r > 0 ? rows[r] - rows[r - 1] : 0;
    const double decay = gap == 0 ? 0 : gap == 1 ? root : std::pow(root, gap);
    if (r > 0) z.row(r) -= decay * z.row(r - 1);
    z.row(r) *= std::sqrt(weights[rows[r]] / (1 - decay * decay));
  }
}

/// The last column's coefficients on the others, each a standard error off in the direction that
/// Walsh's functions give this `rank`; none if they have no law. Random errors would not cancel
/// over units, and what they left would bias every panel of that size alike.
Vector scattered_coefficients(const Matrix& z, Index rank) {
  const Index k = z.cols() - 1;
  const Matrix factor = cholesky_factor(gram(z)).transpose();
  if (factor.size() == 0) return {};
  const double error = factor(k, k) / std::sqrt(z.rows() - k);
  Vector moved = factor.col(k).head(k);
  for (Index c = 0; c < k; ++c)
    moved[c] += std::bitset<64>(rank & (c + 1)).count() % 2 ? -error : error;
  return solve(factor.topLeftCorner(k, k), moved);
}

}  // namespace

Matrix Residuals::with_responses(Index unit, double root) const {
  Matrix columns = regressors.of(unit);
  const Index walks = regressors.walks, own = columns.cols();
  columns.conservativeResize(Eigen::NoChange, own + walks);
  for (Index c = own; c < own + walks; ++c) {
    const Vector shocks = differences(columns.col(c - walks));
    double response = 0;
    for (Index t = 0; t < columns.rows(); ++t)
      columns(t, c) = response = root * response + (std::isnan(shocks[t]) ? 0.0 : shocks[t]);
  }
  return columns;
}

Basis Residuals::basis(const std::vector<int>& rows, const MatrixRef& columns) const {
  Basis found(rows, terms, columns.cols() + 1);
  Vector column(rows.size());
  for (Index c = 0; c < columns.cols(); ++c) {
    for (Index r = 0; r < column.size(); ++r) column[r] = columns(rows[r], c);
    found.add(column, 1e-9 * column.cwiseAbs().maxCoeff());
  }
  return found;
}

Grid likely_errors(const Residuals& levels, double root, const std::vector<double>& weights,
                   const Execution& execution) {
  Grid errors(levels.values.rows, levels.values.cols);
  std::vector<Index> ranks(errors.cols);
  for (Index k = 0; k < errors.cols; ++k) ranks[levels.order[k]] = k;
  by_few_units(errors, execution, [&](Index first, Index last) {
    Matrix block = to_matrix(columns_of(levels.values, first, last).view());
    std::vector<int> rows;
    for (Index u = 0; u < block.cols(); ++u, rows.clear()) {
      for (int t = 0; t < block.rows(); ++t) {
        if (!std::isnan(block(t, u))) rows.push_back(t);
      }
      const Index n = static_cast<Index>(rows.size());
      const Matrix regressors = levels.regressors.of(first + u);
      if (n <= levels.terms + regressors.cols()) continue;
      const Basis basis = levels.basis(rows, regressors);
      Matrix z(n, basis.size() + 1);
      z.leftCols(basis.size()) = basis.columns();
      for (Index r = 0; r < n; ++r) z(r, basis.size()) = block(rows[r], u);
      whiten_rows(z, rows, root, weights);
      const Vector coefficients = scattered_coefficients(z, ranks[first + u]);
      if (coefficients.size() == 0) continue;
      const Matrix fitted = product(basis.columns(), coefficients);
      for (Index r = 0; r < n; ++r) block(rows[r], u) -= fitted(r, 0);
    }
    put_columns(to_grid(block), first, errors);
  });
  return errors;
}

}  // namespace panelroots
