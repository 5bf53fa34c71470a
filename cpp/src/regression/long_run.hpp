// Kernel estimates of long-run variances: G0 + sum of K(j / (m + 1)) (Gj + Gj'). A gap contributes
// nothing, and the divisor counts the rows. Series that are given together have the first's rows.
#pragma once

#include "linalg/dense.hpp"
#include "panelroots/options.hpp"
#include "regression/regression.hpp"

namespace panelroots {

/// Newey and West's (1994) rule of thumb, floor(4 (n/100)^(2/9)).
double rule_of_thumb_lags(Index rows);

/// The m that `spec` asks for; `standard` stands for Bandwidth::standard. An automatic rule pools
/// the series, each times its entry of `scales` or, without any, scaled to unit variance.
template <class Real>
Real resolve_lags(const SeriesList<Real>& w, const LongRun& spec, double standard,
                  const std::vector<double>& scales = {});

template <class Real>
Real long_run_variance(const Series<Real>& w, Kernel kernel, const Real& lags);
/// With the rule of thumb as the standard bandwidth.
template <class Real>
Real long_run_variance(const Series<Real>& w, const LongRun& spec) {
  return long_run_variance(w, spec.kernel,
                           resolve_lags<Real>({w}, spec, rule_of_thumb_lags(w.rows.count())));
}

template <class Real>
struct LongRunCovariance {
  Symmetric<Real> short_run, two_sided;
  /// G0 + sum of K(j / (m + 1)) Gj, row by row, where Gj(a, b) = mean of a(t) b(t + j).
  const Real* one_sided;
};

template <class Real>
LongRunCovariance<Real> long_run_covariance(const SeriesList<Real>& w, Kernel kernel,
                                            const Real& lags);

/// Regresses the last variable on the others: Fit::rss is its variance given them.
template <class Real>
Fit<Real> conditional(Workspace<Real>& space, const Symmetric<Real>& covariance, double rows) {
  const Fit<Real> fit = fit_products(space, covariance, rows);
  space.require(fit.rank - fit.size, [] {
    return UnitFault{Cause::no_variation,
                     "has changes that the regressors' changes explain exactly"};
  });
  return fit;
}

/// Andrews and Monahan (1992): AR(1) prewhitening capped at 0.97. The standard bandwidth is
/// Andrews's.
template <class Real>
Real prewhitened_variance(const Series<Real>& w, const LongRun& spec);

/// The squared long-run correlation of e and e + d: centred, prewhitened by a VAR(1), with
/// Andrews's bandwidth, recoloured.
template <class Real>
Real squared_long_run_correlation(const Series<Real>& e, const Series<Real>& d, Kernel kernel);

/// `values` as a series, whose rows are the entries that are not NaN.
Series<double> as_series(Workspace<double>& space, const VectorRef& values);

}  // namespace panelroots
