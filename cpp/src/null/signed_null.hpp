// A null whose draws differ only in their signs: every replication has the same residuals, filters
// and gaps. That is what lets a SIMD lane hold a replication.
#pragma once

#include "null/assembly.hpp"
#include "null/source.hpp"

namespace panelroots {

/// Adds weights[i] times the steps of an earlier component, `lag` periods before, to unit i. The
/// source has one column, like a common factor, or a column for each unit. A lag of -1 is a lead,
/// which adds nothing to the last period.
struct Link {
  std::size_t source;
  int lag;
  std::vector<double> weights;
};

/// An amount in one unit's step.
struct Cell {
  Index period, unit;
  double value;
};

/// Multiplies the AR polynomial of `order` coefficients by 1 - root L, which adds one more.
void add_root(double* ar, Index order, double root);

/// With e the innovations times their period's sign, and zeros before the presample,
///   w(t) = sum of ar(j) w(t - 1 - j) + e(t) + sum of ma(j) e(t - 1 - j),
/// and the component's steps are w plus its links and its held cells. A unit's presample and its AR
/// coefficients are worked out when it is drawn, since they would outweigh the data of a short
/// panel.
struct Component {
  Matrix innovations;          ///< a row a period of the sample, with NaN where a unit has none
  std::vector<double> shared;  ///< the AR coefficients that all units have
  Matrix roots;          ///< a column a unit, which has a further AR factor 1 - root L for each row
  Matrix ma;             ///< a row a lag and a column a unit; often no rows
  bool reverts = false;  ///< the last root is that of the variable's level
  std::vector<Link> links;
  std::vector<Cell> held;  ///< in the order of their units; periods count from the sample's first

  Index ar_order() const { return static_cast<Index>(shared.size()) + roots.rows(); }
  void write_ar(Index unit, double* out) const;
  /// Writes those of the `presample`, and then those of the sample, with zeros for NaN. The periods
  /// just before the unit's first innovation get its first ones again, in reverse. Where the level
  /// reverts, the earliest is scaled up to stand for all the periods before it.
  void write_innovations(Index unit, Index presample, double* out) const;
  /// The first held cell of this unit or a later one.
  std::vector<Cell>::const_iterator held_from(Index unit) const;
};

struct SignedVariable : Assembly {
  std::size_t component;  ///< whose steps it has
};

struct SignedNull final : NullSource {
  Sample layout;  ///< only its shapes and coverages are meaningful
  Index presample = 0;
  std::vector<Component> components;
  std::vector<SignedVariable> variables;  ///< y, then each x
  bool independent_units = false;         ///< each unit then draws signs of its own

  const Sample& design() const override { return layout; }
  /// Takes a word of `random` for every 64 signs, and for each unit in turn if they are
  /// independent.
  void draw(Random& random, OwnedSample& target) const override;
  const SignedNull* signed_form() const override { return this; }

  /// The panel for `signs`, which has one column, or one a unit.
  void build(const Matrix& signs, OwnedSample& target) const;
};

}  // namespace panelroots
