// MacKinnon's (1994) approximation to the limit of Dickey-Fuller p-values, which Stata uses.
#pragma once

#include <algorithm>
#include <limits>

#include "panel/trends.hpp"

namespace panelroots {

constexpr int kMacKinnonRegressors = 5;

/// The probit of the p-value. Where his polynomials turn back, and Stata prints 0 or 1, it
/// continues with slope 1. With `regressors`, t is that of the residuals of a regression on so many
/// random walks.
inline double mackinnon_probit(double t, Trend trend, int regressors = 0) {
  /// A quadratic in t from `lowest` to `joint`, and a cubic from there to `highest`.
  struct Surface {
    double lowest, joint, highest, tail[4], body[4];
  };
  constexpr double kNever = std::numeric_limits<double>::infinity();
  static constexpr Surface kSurfaces[kMacKinnonRegressors + 1][3] = {
      {{-19.04, -1.04, kNever, {0.6344, 1.2378, 0.032496}, {0.4797, 0.93557, -0.06999, 0.033066}},
       {-18.83, -1.61, 2.74, {2.1659, 1.4412, 0.038269}, {1.7339, 0.93202, -0.12745, -0.010368}},
       {-16.18, -2.89, 0.7, {3.2512, 1.6047, 0.049588}, {2.5261, 0.61654, -0.37956, -0.060285}}},
      {{-19.62, -1.53, 1.51, {1.9129, 1.3857, 0.035322}, {1.5578, 0.8558, -0.2083, -0.033549}},
       {-18.86, -2.62, 0.92, {2.92, 1.5012, 0.039796}, {2.1945, 0.64695, -0.29198, -0.042377}},
       {-21.15, -3.19, 0.63, {3.6646, 1.5419, 0.036448}, {2.85, 0.5272, -0.36622, -0.051695}}},
      {{-21.21, -2.68, 0.86, {2.7648, 1.4502, 0.034186}, {2.2268, 0.68093, -0.32362, -0.054448}},
       {-23.48, -3.13, 0.55, {3.4699, 1.4856, 0.03164}, {2.5893, 0.45168, -0.36529, -0.050074}},
       {-25.37, -3.5, 0.71, {4.0983, 1.5173, 0.029898}, {3.221, 0.5255, -0.32685, -0.041501}}},
      {{-23.25, -3.09, 0.88, {3.4336, 1.4835, 0.0319}, {2.7654, 0.64502, -0.30811, -0.044946}},
       {-28.07, -3.47, 0.61, {3.9673, 1.4777, 0.026315}, {3.0387, 0.45452, -0.33666, -0.041921}},
       {-26.63, -3.65, 0.93, {4.5844, 1.5338, 0.028796}, {3.652, 0.59758, -0.27483, -0.032081}}},
      {{-21.63, -3.07, 1.05, {4.0999, 1.5533, 0.0359}, {3.2684, 0.68051, -0.26778, -0.034972}},
       {-25.96, -3.78, 0.79, {4.5509, 1.5338, 0.029545}, {3.5049, 0.52098, -0.29158, -0.033468}},
       {-26.53, -3.8, 1.19, {5.0722, 1.5634, 0.029472}, {4.0712, 0.66428, -0.23464, -0.02546}}},
      {{-25.74, -3.77, 1.24, {4.5388, 1.5344, 0.029807}, {3.7268, 0.7167, -0.23648, -0.028288}},
       {-23.27, -3.93, 1, {5.1399, 1.6036, 0.034445}, {3.9489, 0.58933, -0.25359, -0.02721}},
       {-26.18, -4.36, 1.42, {5.53, 1.5914, 0.030392}, {4.4735, 0.71757, -0.20681, -0.021196}}}};
  const Surface& surface = kSurfaces[regressors][entry_of(trend)];
  const double x = std::clamp(t, surface.lowest, surface.highest);
  const double* c = x <= surface.joint ? surface.tail : surface.body;
  return c[0] + x * (c[1] + x * (c[2] + x * c[3])) + (t - x);
}

}  // namespace panelroots
