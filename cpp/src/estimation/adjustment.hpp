// A panel error-correction model of the errors that estimated slopes leave. Given x it is an
// ordinary dynamic regression, whose small-sample bias is known; so it tells how far off those
// slopes are. With u the errors, in each unit
//   du(t) = speed u(t-1) + lags of du + leads and lags of dx + own terms + e(t).
// The unit's own terms are its deterministics, x(t) and dx(t). The other coefficients are pooled
// over the standardised units, and so cost a short unit no degrees of freedom.
#pragma once

#include "cointegration/system.hpp"

namespace panelroots {

/// A row that the own terms fit exactly says nothing of its error, so 1 - leverage has this floor.
constexpr double kLeastFreedom = 0.1;

/// One unit's fit. Matrices have a row for each of `rows`, and a column for each regressor.
struct UnitAdjustment {
  std::vector<int> rows;
  Vector slopes;     ///< corrected
  Matrix influence;  ///< their error is the sum of its rows, each times that row's e
  Matrix response;   ///< their derivatives, a column for each pooled coefficient
  Matrix pooled;     ///< the pooled regressors, purged of the unit's own terms
  Vector residuals;  ///< e, standardised
  Vector leverage;
};

struct Adjustment {
  std::vector<UnitAdjustment> units;
  Matrix covariance;  ///< of the pooled coefficients, for errors of variance one; speed is first
  double speed;       ///< negative
  double mean_rows;
};

/// `slopes` has a row a unit. The sample has been through prepare_system.
Adjustment fit_adjustment(const Sample& sample, const Options& options, const Grid& slopes,
                          const Execution& execution);

}  // namespace panelroots
