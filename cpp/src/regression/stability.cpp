#include "regression/stability.hpp"

#include <cmath>

namespace panelroots {

namespace {

/// Whether every partial autocorrelation is inside the unit interval, by Levinson's recursion.
bool is_stable(Vector a) {
  for (Index p = a.size(); p > 0; --p) {
    const double k = a[p - 1];
    if (!(std::abs(k) < 0.999)) return false;
    const Vector head = a.head(p - 1);
    a.head(p - 1) = (head + k * head.reverse()) / (1 - k * k);
  }
  return true;
}

}  // namespace

void stabilise(Eigen::Ref<Vector> coefficients) {
  for (int attempt = 0; attempt < 200; ++attempt) {
    if (is_stable(coefficients)) return;
    double shrink = 1;
    for (Index j = 0; j < coefficients.size(); ++j) coefficients[j] *= shrink *= 0.95;
  }
  coefficients.setZero();
}

}  // namespace panelroots
