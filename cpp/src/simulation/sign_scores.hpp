// How the signs of a draw move the estimates of a model's coefficients.
#pragma once

#include "simulation/pooled_arma.hpp"
#include "simulation/signs.hpp"

namespace panelroots {

/// One for each coefficient. To first order, its estimate moves with the sum of e(t) times a filter
/// of the earlier e. `pooled` is their model within its bounds, and `innovations` may have a
/// presample.
std::vector<SignScore> sign_scores(const ArmaShape& shape, const Vector& coefficients,
                                   const Arma& pooled, const Grid& innovations,
                                   const ScaledPanel& panel);

}  // namespace panelroots
