#include "regression/stability.hpp"

#include <cmath>

namespace panelroots {

/// Levinson's recursion, backwards: every partial autocorrelation must be inside the unit interval.
bool is_stable(std::vector<double> a) {
  for (; !a.empty(); a.pop_back()) {
    const double k = a.back();
    if (!(std::abs(k) < 0.999)) return false;
    const std::size_t n = a.size() - 1;
    for (std::size_t j = 0; 2 * j < n; ++j) {
      const double early = a[j], late = a[n - 1 - j];
      a[j] = (early + k * late) / (1 - k * k);
      a[n - 1 - j] = (late + k * early) / (1 - k * k);
    }
  }
  return true;
}

void stabilise(Eigen::Ref<Vector> coefficients) {
  for (int attempt = 0; attempt < 200; ++attempt) {
    if (is_stable({coefficients.begin(), coefficients.end()})) return;
    double shrink = 1;
    for (Index j = 0; j < coefficients.size(); ++j) coefficients[j] *= shrink *= 0.95;
  }
  coefficients.setZero();
}

}  // namespace panelroots
