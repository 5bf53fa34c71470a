// The alternative to a unit root, as the fit of the null must know it. `changes` have NaN where
// they are missing; `terms` is 1 for reversion to a mean and 2 for reversion to a line.
#pragma once

#include "simulation/scaled_panel.hpp"

namespace panelroots {

/// Each change less the weighted mean of the later ones, at its own variance. Unlike a centred
/// change, it is uncorrelated with the centred past if the series is a random walk.
Grid forward_demeaned(const Grid& changes, const ScaledPanel& panel);

/// What an AR(1) with this `root` expects of each change (forward_demeaned, if `terms` is 2) given
/// the unit's past alone, up to a constant factor. Under the null it foretells nothing.
/// It goes to `out`, a grid of zeros in the shape of `changes`.
void expected_reversion(const Grid& changes, const ScaledPanel& panel, int terms, double root,
                        Grid& out);

/// Each unit's changes less their regression on its detrended, lagged level.
Grid without_reversion(const Grid& changes, int terms, const Execution& execution);

/// Whether the levels wander more than stationary series would, by a rough, prewhitened form of
/// Hadri's (2000) test. `units` is how many independent units the panel is worth.
bool wanders(const Grid& changes, int terms, double units, const Execution& execution);

}  // namespace panelroots
