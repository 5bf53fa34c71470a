// Dense algebra. Eigen's heavy templates are instantiated here once, behind plain functions.
#pragma once

#include <Eigen/Core>

#include "panelroots/panel.hpp"
#include "runtime/execution.hpp"

namespace panelroots {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using MatrixRef = Eigen::Ref<const Matrix>;
using VectorRef = Eigen::Ref<const Vector>;

constexpr double kPi = 3.14159265358979323846;

double dot(const VectorRef& a, const VectorRef& b);
inline double sum_of_squares(const VectorRef& a) { return dot(a, a); }

/// A'A and A'B, on the widest instruction set.
Matrix gram(const MatrixRef& a, const Execution& execution = {});
/// The smaller of A'A and AA', which have the same eigenvalues but for zeros.
Matrix smaller_gram(const MatrixRef& a, const Execution& execution = {});
Matrix cross(const MatrixRef& a, const MatrixRef& b);
Matrix product(const MatrixRef& a, const MatrixRef& b);

/// The upper triangular R of A = QR, square, with zero rows if A is wide.
Matrix householder_factor(const MatrixRef& a);
/// The lower triangular L of A = LL'; empty unless each pivot passes `share` of its diagonal.
Matrix cholesky_factor(const MatrixRef& a, double share = 1e-13);
/// Solves AX = B by LU with partial pivoting.
Matrix solve(const MatrixRef& a, const MatrixRef& b);
Matrix inverse(const MatrixRef& a);
/// The inverse of LL'.
Matrix inverse_from_cholesky(const MatrixRef& lower);

struct Spectrum {
  Vector values;  ///< decreasing
  Matrix vectors;
};

Spectrum symmetric_spectrum(const MatrixRef& a, bool with_vectors = true);
/// Given rough leading eigenvalues, how many of them are worth finding exactly.
using Wanted = std::function<Index(const Vector& values)>;
/// The `count` largest eigenvalues of a positive semidefinite matrix, with their vectors. Those
/// that are not `wanted` may be rough.
Spectrum leading_spectrum(const MatrixRef& a, Index count, const Wanted& wanted = {});

inline PanelView view_of(const Matrix& m) { return {m.data(), m.rows(), m.cols(), 1, m.rows()}; }
Matrix to_matrix(const PanelView& values);
Grid to_grid(const MatrixRef& matrix);

}  // namespace panelroots
