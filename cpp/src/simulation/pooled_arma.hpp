// One ARMA model for a whole panel, chosen and estimated from the pooled products of its lags.
#pragma once

#include "linalg/dense.hpp"
#include "simulation/arma.hpp"
#include "simulation/scaled_panel.hpp"

namespace panelroots {

/// One coefficient, which lags `first` to `last` share. Seasonal terms multiply the others.
struct ArmaTerm {
  bool moving_average;
  int first, last;
  bool seasonal = false;
};
using ArmaShape = std::vector<ArmaTerm>;

Arma arma_of(const ArmaShape& shape, const Vector& coefficients);

/// The most lags that a panel of this length lets a model reach back.
int longest_reach(Index periods);

/// The weighted products of lags 0 to `lags`, summed over units and periods.
Matrix lag_gram(const ScaledPanel& panel, int lags);

/// Conditional least squares, with the model's autoregressive form cut where `gram` ends.
Vector estimate_arma(const ArmaShape& shape, const Matrix& gram);

struct ArmaChoice {
  bool with_level;  ///< the values are changes, of series that may revert to their means
  bool centred;     ///< each unit's mean was taken out
  double effective_count;
  bool levels;  ///< the values are stationary levels
};

struct ChosenArma {
  ArmaShape shape;
  double reversion = 0;  ///< by how much n ln(RSS), penalised, is lower for having the level
  /// But for the penalty, a walk whose changes largely cancel fits better than mean reversion.
  bool walk_fits_better = false;
};

/// The shape that fits best after a penalty for each coefficient. `values` is what `panel` scales.
/// The lagged level may compete too, so that mean reversion is not taken for negative
/// autocorrelation.
ChosenArma choose_arma(const Grid& values, const ScaledPanel& panel, const ArmaChoice& choice);

}  // namespace panelroots
