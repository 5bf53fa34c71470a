// The orthonormal discrete sine transform (type I), in O(n log n) for any length.
#pragma once

#include <complex>

#include "linalg/dense.hpp"

namespace panelroots {

/// exp(i k step), for k below `count`.
Eigen::ArrayXcd unit_circle(Index count, double step);

/// Keeps the tables of the last length, so a thread should have one of its own.
class SineTransform {
 public:
  /// Replaces each column d by sqrt(2 / (n + 1)) sum_t d(t) sin(pi k t / (n + 1)), for t and k
  /// from 1 to n. Columns share their rounding errors, so they should be of one scale.
  void apply(Eigen::Ref<Matrix> columns);

 private:
  void prepare(Index length);
  /// The discrete Fourier transform of `work_`, in place.
  void fourier();

  Eigen::ArrayXcd roots_, twist_, chirp_, kernel_, work_, spare_;
};

}  // namespace panelroots
