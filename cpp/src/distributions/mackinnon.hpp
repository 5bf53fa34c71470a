// MacKinnon's (1994) approximation to the limit of Dickey-Fuller p-values, which Stata uses.
#pragma once

#include <algorithm>
#include <limits>

#include "panel/trends.hpp"

namespace panelroots {

/// The probit of the p-value. Where his polynomials turn back, and Stata prints 0 or 1, it
/// continues with slope 1.
inline double mackinnon_probit(double t, Trend trend) {
  /// A quadratic in t from `lowest` to `joint`, and a cubic from there to `highest`.
  struct Surface {
    double lowest, joint, highest, tail[4], body[4];
  };
  constexpr double kNever = std::numeric_limits<double>::infinity();
  static constexpr Surface kByTrend[3] = {
      {-19.04, -1.04, kNever, {0.6344, 1.2378, 0.032496}, {0.4797, 0.93557, -0.06999, 0.033066}},
      {-18.83, -1.61, 2.74, {2.1659, 1.4412, 0.038269}, {1.7339, 0.93202, -0.12745, -0.010368}},
      {-16.18, -2.89, 0.70, {3.2512, 1.6047, 0.049588}, {2.5261, 0.61654, -0.37956, -0.060285}}};
  const Surface& surface = kByTrend[entry_of(trend)];
  const double x = std::clamp(t, surface.lowest, surface.highest);
  const double* c = x <= surface.joint ? surface.tail : surface.body;
  return c[0] + x * (c[1] + x * (c[2] + x * c[3])) + (t - x);
}

}  // namespace panelroots
