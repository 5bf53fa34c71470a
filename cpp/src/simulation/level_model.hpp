// What the restricted likelihood says of levels that a null takes to be stationary: which dynamics
// they have, and whether they revert at all.
#pragma once

#include <optional>

#include "simulation/level_likelihood.hpp"
#include "simulation/pooled_arma.hpp"

namespace panelroots {

/// Levels that random walks fit, and moderate mean reversion does not.
struct WalkVerdict {
  double lowest_root;  ///< that fits too
  bool doubtful;       ///< reversion of a speed that matters may well lie behind them
};

struct LevelModel {
  ArmaShape shape;
  Arma estimate;
  /// At most one of these is set. `pull` is the AR side at L = 1, of levels that plainly revert.
  std::optional<double> pull;
  std::optional<WalkVerdict> walks;
};

/// `panel` scales the levels, and `suggested` is the shape that least squares chose for them.
/// Moderate reversion has a root of 1 - `bound`.
LevelModel choose_level_model(const Residuals& levels, const ScaledPanel& panel,
                              const ArmaShape& suggested, double bound);

}  // namespace panelroots
