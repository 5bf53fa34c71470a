// The exact Gaussian likelihood of a panel of changes. Regressions on lags treat the first
// and last periods roughly, which a wide panel magnifies when two models are near each other.
#pragma once

#include <functional>

#include "linalg/dense.hpp"
#include "simulation/arma.hpp"
#include "simulation/scaled_panel.hpp"

namespace panelroots {

class ExactLikelihood {
 public:
  /// Reads each unit's longest unbroken run, and of a large panel a part. With `centred`, each unit
  /// has a mean of its own.
  ExactLikelihood(const Grid& values, const ScaledPanel& panel, bool centred);

  /// -2 ln(likelihood) over the design effect.
  double deviance(const Arma& model) const;
  /// The least deviance that Newton's method finds from `start`.
  double minimise(const std::function<Arma(const Vector&)>& model, Vector start) const;

 private:
  Matrix runs_;  ///< a column a unit, from the top, and a last column of ones
  std::vector<Index> lengths_;
  bool centred_;
  Execution execution_;
  double effect_;
};

/// By how much the deviance of a stationary AR(1) is below that of a walk whose changes are a
/// moderate, negative MA(1).
double reversion_over_moving_average(const Grid& changes, const ScaledPanel& panel, bool centred);

/// By how much the deviance of a stationary AR(1) falls once a random walk may lie under it
/// (Leybourne and McCabe 1994). `root` is a first guess.
double walk_under_reversion(const Grid& changes, const ScaledPanel& panel, bool centred,
                            double root);

}  // namespace panelroots
