#include "linalg/dense.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/QR>
#include <algorithm>

#include "simd/kernels.hpp"

namespace panelroots {

constexpr Index kGramSlab = 512;  // rows at a time, so that the columns stay in cache

double dot(const VectorRef& a, const VectorRef& b) {
  return simd::kernels().dot(a.data(), b.data(), a.size());
}

Matrix gram(const MatrixRef& a, const Execution& execution) {
  const Index cols = a.cols();
  Matrix result = Matrix::Zero(cols, cols), part;
  for (Index first = 0; first < a.rows(); first += kGramSlab) {
    if (execution.monitor) execution.monitor->poll();
    if (first > 0) part.setZero(cols, cols);
    const double* slab = a.data() + first;
    simd::kernels().cross(slab, a.outerStride(), cols, slab, a.outerStride(), cols,
                          std::min(kGramSlab, a.rows() - first), true,
                          first > 0 ? part.data() : result.data());
    if (first > 0) result += part;
  }
  for (Index j = 0; j < cols; ++j) {
    for (Index i = j + 1; i < cols; ++i) result(i, j) = result(j, i);
  }
  return result;
}

Matrix smaller_gram(const MatrixRef& a, const Execution& execution) {
  // A slab of the longer side is copied so that its columns start on cache lines, and do not share
  // cache sets. A strip of them then stays in the first-level cache while the rest stream past.
  constexpr Index kDepth = 256, kStride = kDepth + 8, kStrip = 8;
  const Index size = std::min(a.rows(), a.cols()), length = std::max(a.rows(), a.cols());
  Matrix result = Matrix::Zero(size, size);
  Vector storage(kStride * size + 8);
  double* const slab =
      storage.data() + (0 - reinterpret_cast<std::uintptr_t>(storage.data())) % 64 / 8;
  for (Index first = 0; first < length; first += kDepth) {
    const Index depth = std::min(kDepth, length - first);
    Eigen::Map<Matrix, 0, Eigen::OuterStride<kStride>> copy(slab, depth, size);
    if (size == a.cols()) copy = a.middleRows(first, depth);
    for (Index t = 0; size < a.cols() && t < depth; t += kStrip) {
      const Index count = std::min(kStrip, depth - t);
      copy.middleRows(t, count) = a.middleCols(first + t, count).transpose();
    }
    parallel_for(size, 2 * kStrip, execution, [&](Index from, Index to, int) {
      for (Index j = from; j < to; j += kStrip) {
        const Index count = std::min(kStrip, to - j);
        result.block(j, j, size - j, count) +=
            cross(copy.middleCols(j, count), copy.rightCols(size - j)).transpose();
      }
    });
  }
  for (Index j = 1; j < size; ++j) result.col(j).head(j) = result.row(j).head(j);
  return result;
}

Matrix cross(const MatrixRef& a, const MatrixRef& b) {
  Matrix result(a.cols(), b.cols());
  simd::kernels().cross(a.data(), a.outerStride(), a.cols(), b.data(), b.outerStride(), b.cols(),
                        a.rows(), false, result.data());
  return result;
}

Matrix product(const MatrixRef& a, const MatrixRef& b) { return a * b; }

Matrix householder_factor(const MatrixRef& a) {
  const Eigen::HouseholderQR<Matrix> qr{Matrix(a)};
  Matrix r = Matrix::Zero(a.cols(), a.cols());
  for (Index j = 0; j < a.cols(); ++j) {
    const Index height = std::min(j + 1, a.rows());
    r.col(j).head(height) = qr.matrixQR().col(j).head(height);
  }
  return r;
}

Matrix cholesky_factor(const MatrixRef& a, double share) {
  const Eigen::LLT<Matrix> llt{Matrix(a)};
  if (llt.info() != Eigen::Success) return {};
  Matrix lower = llt.matrixL();
  if (!(lower.diagonal().array().square() > share * a.diagonal().array()).all()) return {};
  return lower;
}

Matrix solve(const MatrixRef& a, const MatrixRef& b) {
  if (a.rows() == 1) return b / a(0, 0);
  return Eigen::PartialPivLU<Matrix>(Matrix(a)).solve(Matrix(b));
}

Matrix inverse(const MatrixRef& a) { return solve(a, Matrix::Identity(a.rows(), a.rows())); }

Matrix inverse_from_cholesky(const MatrixRef& lower) {
  Matrix root = Matrix::Identity(lower.rows(), lower.rows());
  lower.triangularView<Eigen::Lower>().solveInPlace(root);
  return gram(root);
}

Spectrum symmetric_spectrum(const MatrixRef& a, bool with_vectors) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(
      Matrix(a), with_vectors ? Eigen::ComputeEigenvectors : Eigen::EigenvaluesOnly);
  Spectrum spectrum{solver.eigenvalues().reverse(), {}};
  if (with_vectors) spectrum.vectors = solver.eigenvectors().rowwise().reverse();
  return spectrum;
}

Matrix to_matrix(const PanelView& values) {
  Matrix matrix(values.periods, values.units);
  for (Index i = 0; i < values.units; ++i) {
    for (Index t = 0; t < values.periods; ++t) matrix(t, i) = values(t, i);
  }
  return matrix;
}

Grid to_grid(const MatrixRef& matrix) {
  Grid grid(matrix.rows(), matrix.cols());
  for (Index r = 0; r < grid.rows; ++r) {
    for (Index c = 0; c < grid.cols; ++c) grid(r, c) = matrix(r, c);
  }
  return grid;
}

}  // namespace panelroots
