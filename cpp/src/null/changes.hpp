// A variable's changes, on which every step of the fitted null works.
#pragma once

#include "linalg/dense.hpp"
#include "null/constants.hpp"

namespace panelroots::fitted {

/// Row t is the change into period t. The change across a gap is spread evenly over its periods,
/// so that fixed paths can be subtracted. Rows outside a unit's span are never read.
struct Changes {
  explicit Changes(const Variable& levels);

  Index periods() const { return values.rows(); }
  Index units() const { return values.cols(); }

  /// Calls body(t) for each change between two consecutive observed periods.
  template <class Body>
  void for_each_seen(Index unit, Body body) const {
    for (const Run& run : coverage->runs(unit)) {
      for (Index t = run.begin + 1; t < run.end; ++t) body(t);
    }
  }

  /// Calls body(t, step) for each observation but the first, with the change since the one before.
  template <class Body>
  void for_each_step(Index unit, Body body) const {
    Index from = -1;
    for (const Run& run : coverage->runs(unit)) {
      if (from >= 0) body(run.begin, values.col(unit).segment(from, run.begin + 1 - from).sum());
      for (Index t = run.begin + 1; t < run.end; ++t) body(t, values(t, unit));
      from = run.end;
    }
  }

  Matrix values;
  std::shared_ptr<const Coverage> coverage;
};

/// Each period's standard deviation relative to the others: the mean square of the units' scaled
/// steps, smoothed over this `span` of the sample, and over at least kVolatilityValues values.
Vector volatility(const Changes& changes, double span = kVolatilitySpan);

/// Each unit's mean change, with calm periods weighted more.
Vector drifts_of(const Changes& changes);

/// How far the units' mean changes count as drift and not as chance, from 0 to 1.
double drift_evidence(const Changes& changes);

}  // namespace panelroots::fitted
