// A null whose draws differ only in their signs: every replication has the same residuals, filters
// and gaps. That is what lets a SIMD lane hold a replication.
#pragma once

#include "panel/prepare.hpp"
#include "simulation/signs.hpp"

namespace panelroots {

/// Adds weights[i] times the steps of an earlier component, `lag` periods before, to unit i. The
/// source has one column, like a common factor, or a column for each unit. A lag of -1 is a lead,
/// which adds nothing to the last period.
struct Link {
  std::size_t source;
  int lag;
  std::vector<double> weights;
};

/// With e the innovations times their period's sign, and zeros before the first row,
///   w(t) = sum of ar(j) w(t - 1 - j) + e(t) + sum of ma(j) e(t - 1 - j),
/// and the component's steps are w plus its links.
struct Component {
  Grid innovations;  ///< finite; a row for each period of the presample, then of the sample
  Grid ar, ma;       ///< a row a lag and a column a unit; often no rows
  std::vector<Link> links;
};

/// How a variable is made from a component. A stationary one is its steps plus `anchor`. An
/// integrated one is the sum of its steps, equal to `anchor` at the unit's first observation.
/// `baseline`, if not empty, is then added, and the design's missing cells are blanked.
struct Assembly {
  std::size_t component;
  bool integrated;
  std::vector<double> anchor;
  Grid baseline;
};

struct SignedNull {
  Sample design;  ///< only its shapes and coverages are meaningful
  Index presample = 0;
  std::vector<Component> components;
  std::vector<Assembly> variables;  ///< y, then each x
  SignLaw signs;                    ///< of length presample + periods
  bool independent_units = false;   ///< each unit then draws signs of its own

  /// One replication. Unless units are independent, it uses `random` for one signs.draw() alone.
  void draw(Random& random, OwnedSample& target) const;
};

/// Turns innovations into w in place, as Component describes.
void apply_arma(Grid& values, const Grid& ar, const Grid& ma);

/// The same for `innovations` times `signs`, which has one column, or one a unit.
Grid coloured(Grid innovations, const Grid& ar, const Grid& ma, const Grid& signs);

/// Each component's steps, the presample included.
std::vector<Grid> signed_steps(const std::vector<Component>& components, const Grid& signs);

}  // namespace panelroots
