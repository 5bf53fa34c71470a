// The orthonormal discrete sine transform (type I), in O(n log n) for any length.
#pragma once

#include <memory>

#include "linalg/dense.hpp"

namespace panelroots {

/// Keeps the tables of the last length, so a thread should have one of its own.
class SineTransform {
 public:
  SineTransform();
  ~SineTransform();

  /// Replaces each column d by sqrt(2 / (n + 1)) sum_t d(t) sin(pi k t / (n + 1)), for t and k
  /// from 1 to n. Columns share their rounding errors, so they should be of one scale.
  void apply(Eigen::Ref<Matrix> columns);

 private:
  struct Plan;
  std::unique_ptr<Plan> plan_;
};

}  // namespace panelroots
