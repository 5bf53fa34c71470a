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

/// With e the innovations times their period's sign, and zeros before the first row,
///   w(t) = sum of ar(j) w(t - 1 - j) + e(t) + sum of ma(j) e(t - 1 - j),
/// and the component's steps are w plus its links and its held cells.
struct Component {
  Matrix innovations;  ///< finite; a row for each period of the presample, then of the sample
  Matrix ar, ma;       ///< a row a lag and a column a unit; often no rows
  std::vector<Link> links;
  std::vector<Cell> held;  ///< in the order of their units; periods count from the sample's first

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
