// The likelihood of every short-run model at every root. A sine transform makes the changes of a
// random walk or of white noise exactly independent, and those of the other models nearly so; what
// remains is Whittle's (1953) likelihood. Drifts and slopes are integrated out, as in restricted
// likelihood (Patterson and Thompson 1971).
#pragma once

#include "null/library.hpp"

namespace panelroots::fitted {

/// Units that are observed in the same periods, and the sine transforms of what is integrated out.
struct Block {
  std::vector<Index> units;
  Index length;                    ///< the number of steps in each
  Vector drift;                    ///< of a constant change; empty unless the units are centred
  std::vector<Matrix> regressors;  ///< empty, or the changes of each unit's
};

/// The weights of the models, and their means.
struct Average {
  Vector log_spectrum = Vector::Zero(kPoints);
  double root = 1;
  Vector families;
};

struct Weighing {
  double permanent;
  double centred;     ///< 1 if each unit has a drift of its own and 0 if none, by degrees
  double dependence;  ///< the number of units that are worth one independent unit
  bool keeps_root;    ///< the null is about the root, which the draws keep
};

/// Each column of `transforms` begins with the sine transform of a unit's steps.
Average weigh_models(const Matrix& transforms, const std::vector<Block>& blocks,
                     const Weighing& weighing, const Execution& execution);

}  // namespace panelroots::fitted
