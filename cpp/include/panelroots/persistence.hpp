// How slowly shocks die out: median-unbiased roots and half-lives, with intervals.
#pragma once

#include <vector>

#include "panelroots/inference.hpp"

namespace panelroots {

struct IntervalEstimate {
  double value = 0, low = 0, high = 0;
};

struct Reversion {
  IntervalEstimate root;       ///< the sum of the autoregressive coefficients; at most 1
  IntervalEstimate half_life;  ///< in periods, from the impulse response; infinite at a root of 1
};

struct Persistence {
  std::vector<Reversion> units;
  Reversion common;             ///< if all units have one root
  double stationary_share = 0;  ///< a lower confidence bound, at the intervals' level
  std::vector<int> lags, nobs;  ///< of each unit's regression
  Index reps = 0;
};

/// Inverts the t-test of the root over a grid (Hansen 1999), for intervals that cover with
/// probability `level`. It reads the trend and the lags of `options`, and the replications, seed,
/// threads and progress of `inference`.
Persistence persistence(const Sample& sample, const Options& options, double level = 0.95,
                        const Inference& inference = {});

}  // namespace panelroots
