// Principal components, from the smaller of the two Gram matrices.
#pragma once

#include "linalg/dense.hpp"
#include "panelroots/options.hpp"

namespace panelroots {

/// The differences of a balanced panel, one row fewer; with `centre`, less each unit's mean.
Matrix panel_differences(const MatrixRef& levels, bool centre);

/// Orthonormal loadings, a column a factor, signed so that each sums to 0 or more.
Matrix principal_loadings(const Matrix& x, Index count, const Execution& execution);

/// x less its projection on orthonormal `loadings`.
Matrix defactored(const MatrixRef& x, const Matrix& loadings);

/// The number of factors in a balanced panel of levels.
FactorChoice choose_factors(const Matrix& levels, const Factors& factors,
                            const Execution& execution);

}  // namespace panelroots
