// From fitted dynamics to a Component: each unit's recursion, and the residuals that drive it.
#pragma once

#include "null/dynamics.hpp"
#include "null/signed_null.hpp"

namespace panelroots::fitted {

/// Periods before a unit's first, which are driven by its own first residuals in reverse.
inline Index presample_for(Index periods) { return std::min(periods - 1, kPresample); }

using Coefficients = std::vector<double>;

/// The AR coefficients after a further factor 1 - root L.
Coefficients with_root(Coefficients ar, double root);

/// What all units' recursions share. Each unit's first-order factor is exact, so this gives the
/// rest.
Coefficients shared_autoregression(const Dynamics& dynamics, double permanent, Index periods);

/// Its steps are changes, from which the `drifts` were taken. A `root` below one makes their sum
/// revert.
Component walk_component(Changes changes, const Dynamics& dynamics, const DynamicsRequest& request,
                         const Vector& drifts, double root, const Execution& execution);

/// Its steps are levels, which are NaN where missing. The residuals are those of the units' own
/// `roots`, and the draws have no root above `max_root`.
Component level_component(const Matrix& levels, const Coverage& coverage, const Dynamics& dynamics,
                          const Vector& roots, double max_root, const Execution& execution);

}  // namespace panelroots::fitted
