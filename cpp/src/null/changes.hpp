// A variable's changes, on which every step of the fitted null works.
#pragma once

#include "linalg/dense.hpp"
#include "null/constants.hpp"

namespace panelroots::fitted {

using Stretch = Eigen::Map<const Eigen::ArrayXd>;

/// Row t is the change into period t. The change across a gap is spread evenly over its periods,
/// so that fixed paths can be subtracted. Rows outside a unit's span are never read.
struct Changes {
  explicit Changes(const Variable& levels);

  Index periods() const { return values.rows(); }
  Index units() const { return values.cols(); }

  /// Calls body(t, changes) for each stretch of changes between consecutive observed periods,
  /// where t is the row of the first.
  template <class Body>
  void for_each_seen(Index unit, Body body) const {
    for (const Run& run : coverage->runs(unit))
      body(run.begin + 1,
           Stretch(values.col(unit).data() + run.begin + 1, run.end - run.begin - 1));
  }

  /// The same, but the whole change across a gap comes too, as a stretch of one.
  template <class Body>
  void for_each_step(Index unit, Body body) const {
    Index from = -1;
    for_each_seen(unit, [&](Index t, const Stretch& seen) {
      if (from >= 0) {
        const double across = values.col(unit).segment(from, t - from).sum();
        body(t - 1, Stretch(&across, 1));
      }
      body(t, seen);
      from = t + seen.size();
    });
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
