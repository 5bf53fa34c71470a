#include "regression/lag_weights.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"

namespace panelroots {

Vector kernel_weights(Kernel kernel, double width, Index span) {
  const bool spectral = kernel == Kernel::quadratic_spectral;
  const double reach = spectral && width > 1e-3 ? static_cast<double>(span) : std::ceil(width);
  Vector w(std::clamp<Index>(static_cast<Index>(std::min<double>(reach, span)), 1, span));
  w[0] = 1;
  const double step = 1.2 * kPi / std::max(width, 1e-3);
  const double step_cos = spectral ? std::cos(step) : 0, step_sin = spectral ? std::sin(step) : 0;
  double cosine = 1, sine = 0;
  for (Index j = 1; j < w.size(); ++j) {
    if (spectral) {
      const double a = j * step, rotated = cosine * step_cos - sine * step_sin;
      sine = sine * step_cos + cosine * step_sin;
      cosine = rotated;
      w[j] = a < 1e-2 ? 1 - a * a / 10 : 3 * (sine - a * cosine) / (a * a * a);
    } else if (const double x = j / width; kernel == Kernel::bartlett) {
      w[j] = 1 - x;
    } else {
      w[j] = x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * (1 - x) * (1 - x) * (1 - x);
    }
  }
  return w;
}

Vector lag_weights(Kernel kernel, double lags, Index span) {
  return kernel_weights(kernel, lags == 0 ? 0.0 : lags + 1, span);
}

}  // namespace panelroots
