// The rough minimum of a smooth deviance, by Newton's method on numerical derivatives.
#pragma once

#include <functional>

#include "linalg/dense.hpp"

namespace panelroots {

/// Moves `at`, a few coefficients of order one, until a step gains under 0.2, and returns the
/// deviance there. One call of it reads about `cells` values; several may run at once.
double newton_minimum(const std::function<double(const Vector&)>& deviance, Vector& at, Index cells,
                      const Execution& execution);

}  // namespace panelroots
