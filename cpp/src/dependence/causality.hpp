// The regression of Granger's (1969) test.
#pragma once

#include "regression/regression.hpp"

namespace panelroots {

/// y on `lags` lags of itself and of x, written in changes, which keeps the digits of walks. The
/// lags of y come first or, if `nested`, the two take turns. Both series have their changes.
template <class Real>
Regression<Real> causal_regression(const Series<Real>& y, const Series<Real>& x, int terms,
                                   int lags, const Rows& rows, bool nested = false) {
  Regression<Real> regression(*y.space, terms, rows);
  for (int k = 0; k < 2 * lags; ++k) {
    const Series<Real>& s = (nested ? k % 2 : k / lags) == 0 ? y : x;
    const int lag = nested ? k / 2 : k % lags;
    regression.add(lag == 0 ? s.lagged(1) : differences(s).lagged(lag));
  }
  regression.add(differences(y)).accumulate();
  return regression;
}

/// The Wald statistic for the lags of x, which are the last.
template <class Real>
Real causal_wald(const Fit<Real>& fit, int lags) {
  return (fit.rss_by[fit.size - lags] - fit.rss) / fit.rss * (fit.rows - fit.size);
}

}  // namespace panelroots
