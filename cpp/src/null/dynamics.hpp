// The short-run dynamics that a panel's units share, and how each unit differs from them.
#pragma once

#include <functional>

#include "null/changes.hpp"
#include "null/likelihood.hpp"
#include "statistic/shrinkage.hpp"

namespace panelroots::fitted {

struct Dynamics : Average {
  double independent_units = 1;  ///< what the panel is worth
  /// Unit i has the average spectrum, times that of FirstOrder(autocorrelation + deviations[i]),
  /// over that of FirstOrder(autocorrelation).
  double autocorrelation = 0;
  Vector deviations;
  Vector volatility;  ///< by period
};

struct DynamicsRequest {
  double permanent;
  double centred;     ///< as in Weighing
  bool units_differ;  ///< by the first autocorrelation of their changes
  /// Changes are divided by their period's volatility. That makes a stationary series look a little
  /// more persistent, which errs on the safe side only where the null is about its root.
  bool weighted;
  /// If set, what a regression took out of a unit's levels: a row a period, a column a regressor.
  std::function<Matrix(Index unit)> regressors;
};

Dynamics fit_dynamics(const Changes& changes, const DynamicsRequest& request,
                      const Execution& execution);

/// The units' first autocorrelations, shrunk for a noise of (1 - r^2) / n + `extra` / n^2.
Shrunk shrunk_autocorrelations(const Vector& estimates, const Coverage& coverage, double extra);

}  // namespace panelroots::fitted
