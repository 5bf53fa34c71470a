// One unit's y and regressors, and the regressions between them that several methods share.
#pragma once

#include "panel/prepare.hpp"
#include "panelroots/cointegration.hpp"
#include "regression/long_run.hpp"
#include "regression/series.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// Checks the regressors, and leaves out the cells in which any variable is missing.
void prepare_system(OwnedSample& sample, bool screen);

class UnitSystem {
 public:
  UnitSystem(const Sample& sample, Index unit, int terms);

  Index periods() const { return y.size(); }
  Index regressors() const { return static_cast<Index>(x.size()); }

  /// Deterministics, each x, then y; `from_second` leaves out the first period of each run.
  Design levels(bool from_second) const;
  /// Throws UnitFault, naming the regressor at fault, unless the fit of `levels` is sound.
  void require_sound_levels(const LeastSquares& fit, Index coefficients) const;
  /// `first`, then each dx, each centred over the periods where all are observed.
  Matrix beside_changes(const Vector& first) const;

  int terms;
  Vector y, dy;
  std::vector<Vector> x, dx;
};

/// The long-run covariance of the columns of w, with the rule of thumb as the standard bandwidth.
LongRunCovariance system_covariance(const Matrix& w, const Options& options);

/// One unit's slopes, whose covariance is long_run * inverse(information).
struct UnitEstimate {
  Vector slopes;
  Matrix information;
  double long_run;
  Vector residuals;  ///< one a row of the regression
};

UnitEstimate fully_modified(const UnitSystem& system, const Options& options);

/// The lags, from 1 up, that the options' rule picks for the pooled ADF regression of residuals.
int pooled_lag_order(const Matrix& residuals, const Options& options, int longest);

/// The ADF regression of one unit's residuals: lags of de, then e(-1), then de.
Matrix residual_regression(const Vector& e, int lags);

}  // namespace panelroots
