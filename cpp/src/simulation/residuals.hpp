// Levels after a regression of each unit, and the errors that may lie behind them.
#pragma once

#include <functional>

#include "linalg/basis.hpp"

namespace panelroots {

/// What was fitted to the units beside their deterministics.
struct UnitRegressors {
  std::function<Matrix(Index unit)> of;  ///< a row a period, and a column a regressor
  Index walks = 0;                       ///< so many of the last columns are random walks
};

/// Levels, less any fit on `terms` deterministics and their `regressors`.
struct Residuals {
  const Grid& values;  ///< NaN where missing
  int terms;           ///< 1 or 2
  const UnitRegressors& regressors;
  std::vector<Index> order;  ///< of the units, as own_order gives it

  /// A unit's regressors, and then how errors with this `root` would respond to the walks' shocks.
  /// Errors that share those shocks would otherwise pass for a part of the walk.
  Matrix with_responses(Index unit, double root) const;
  /// The deterministics and these `columns` in a unit's `rows`, with room for one column more.
  Basis basis(const std::vector<int>& rows, const MatrixRef& columns) const;
};

/// Errors with the mean and variance that the residuals leave them, were they an AR(1) with this
/// `root` and these period `weights`. Least squares takes the slowest swings out of every unit
/// alike, and signs would turn that likeness into a common shock.
Grid likely_errors(const Residuals& levels, double root, const std::vector<double>& weights,
                   const Execution& execution);

}  // namespace panelroots
