// One unit's y and regressors as vectors, for the methods that work with matrices.
#pragma once

#include "cointegration/relation.hpp"
#include "panel/prepare.hpp"
#include "panelroots/cointegration.hpp"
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

  int terms;
  Vector y, dy;
  std::vector<Vector> x, dx;
};

}  // namespace panelroots
