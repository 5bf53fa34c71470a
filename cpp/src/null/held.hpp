// The parts of a variable's changes that draws hold as they are. Each is held by degrees: where a
// share w of a part is held, sqrt(1 - w^2) of it stays to be redrawn, which keeps its variance.
#pragma once

#include "null/changes.hpp"
#include "null/signed_null.hpp"

namespace panelroots::fitted {

/// Takes the units' seasonal means out of the changes, and returns them: a row for each season,
/// beginning with that of period 0. No rows if nothing is held.
Matrix remove_seasons(Changes& changes, int seasons);

/// The leading principal components of the uncentred changes.
struct Common {
  Matrix factors;   ///< a row a period
  Matrix loadings;  ///< a row a unit
  Vector shares;    ///< how far each component is held; all above zero

  /// Leaves the units' own parts.
  void remove_from(Changes& changes) const;
};

struct Outliers {
  int count = 0;
  std::vector<Cell> held;
  /// Additive outliers (Fox 1972), whose two changes cancel. They are removed before the fit, or
  /// they would pass for a negative moving average.
  std::vector<Cell> additive;
  /// Removed after the fit, or the reversion that follows one would pass for a permanent shock.
  std::vector<Cell> innovational;
};

void subtract_cells(const std::vector<Cell>& cells, Changes& changes);

/// Finds the components and the outliers together, so that neither is mistaken for the other.
Common find_common(const Changes& changes, Outliers& outliers, const Execution& execution);

}  // namespace panelroots::fitted
