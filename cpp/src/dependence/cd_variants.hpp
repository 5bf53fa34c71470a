// The forms of CD that hold once period effects or common factors have been removed. Residuals have
// a column a unit, with NaN where missing, and share one scale.
#pragma once

#include <cstdint>

#include "linalg/dense.hpp"

namespace panelroots {

/// A random sign for each unit. They are dealt in the order of the units' kurtosis, so that the
/// order of the columns does not matter.
Vector random_signs(const Matrix& residuals, std::uint64_t seed);
/// Juodis and Reese's (2022) CDw.
double weighted_cd(const Matrix& residuals, const Vector& signs);

/// The periods that every unit has, split into leading principal components and the rest.
struct Components {
  /// With `standardise`, each unit is first scaled to unit variance.
  Components(const Matrix& residuals, int count, bool standardise, const Execution& execution);

  /// Pesaran and Xie's (2021) CD*.
  double cd_star(const Execution& execution) const;
  /// These components, plus the last periods of `noise` on the scales of the rest.
  Matrix with_noise(const Matrix& noise) const;

  Matrix loadings;  ///< orthonormal
  Matrix common, rest;
};

/// Less each unit's mean, and then each period's.
Matrix without_period_means(Matrix residuals);
/// Such residuals, centred instead on means that weigh the units by their precision. A plain mean
/// puts the noise of the most volatile units into all the others, which then seem correlated.
Matrix precisely_centred(Matrix demeaned);

}  // namespace panelroots
