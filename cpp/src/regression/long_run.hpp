// Kernel estimates of long-run variances: G0 + sum of K(j / (m + 1)) (Gj + Gj').
// Series may hold NaN. A gap contributes nothing, and the divisor counts observed rows.
#pragma once

#include "linalg/dense.hpp"
#include "panelroots/options.hpp"

namespace panelroots {

/// Newey and West's (1994) rule of thumb, floor(4 (n/100)^(2/9)).
double rule_of_thumb_lags(Index rows);

/// The m that `spec` asks for; `standard` stands for Bandwidth::standard. An automatic rule pools
/// the columns of `w`, each first scaled to unit variance if `equalise`.
double resolve_lags(const MatrixRef& w, const LongRun& spec, double standard, bool equalise = true);

double long_run_variance(const VectorRef& w, Kernel kernel, double lags);
/// With the rule of thumb as the standard bandwidth.
double long_run_variance(const VectorRef& w, const LongRun& spec);

struct LongRunCovariance {
  Matrix short_run;  ///< G0
  Matrix one_sided;  ///< G0 + sum of K(j / (m + 1)) Gj, where Gj(a, b) = mean of a(t) b(t + j)
  Matrix two_sided() const { return one_sided + one_sided.transpose() - short_run; }
};

/// Uses the rows in which every column is observed.
LongRunCovariance long_run_covariance(const MatrixRef& w, Kernel kernel, double lags);

/// The variance of the first variable given the others.
double conditional_variance(const Matrix& covariance);

/// Andrews and Monahan (1992): AR(1) prewhitening capped at 0.97. The standard bandwidth is
/// Andrews's.
double prewhitened_variance(const VectorRef& w, const LongRun& spec);

/// The squared long-run correlation of two series: centred, prewhitened by a VAR(1), quadratic
/// spectral kernel with Andrews's bandwidth, recoloured.
double squared_long_run_correlation(const VectorRef& a, const VectorRef& b);

}  // namespace panelroots
