// How a null's variable is made from the steps that were drawn for it.
#pragma once

#include "linalg/dense.hpp"

namespace panelroots {

/// What every draw adds to the steps. It is kept in low rank, or it would be as large as the data.
struct FixedPart {
  Matrix factors;   ///< a row a period
  Matrix loadings;  ///< a row a unit
  Matrix pattern;   ///< a column a unit, whose rows repeat until the last period; often none

  bool empty() const { return factors.size() + pattern.size() == 0; }
  void add(const MatrixRef& more_factors, const MatrixRef& more_loadings);
  /// Writes one unit's part in every period.
  void write(Index unit, Eigen::Ref<Vector> out) const;
};

/// A stationary variable is its steps plus `anchor`. An integrated one is the sum of its steps,
/// equal to `anchor` at the unit's first observation.
struct Assembly {
  bool integrated;
  std::vector<double> anchor;
  FixedPart fixed;

  /// Adds the line through the first and last observed values of each unit's line_of(unit). An
  /// integrated variable takes only its slope.
  void hold_lines(const Coverage& coverage, const std::function<Vector(Index unit)>& line_of);
  /// Writes the units from `first` on, from the last rows of their `steps`.
  void build(const Grid& steps, Index first, const Coverage& coverage, Grid& out) const;
};

}  // namespace panelroots
