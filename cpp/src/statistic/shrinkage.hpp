// Empirical Bayes estimates that keep their spread (Louis 1984).
#pragma once

#include "linalg/dense.hpp"

namespace panelroots {

/// Estimates drawn towards their mean until they spread as their true values would, given the
/// `variances` of their errors. NaN estimates get the mean.
struct Shrunk {
  Shrunk(const Vector& estimates, const Vector& variances);

  double mean = 0;
  Vector deviations;
};

}  // namespace panelroots
