#include <algorithm>
#include <cmath>
#include <unsupported/Eigen/SpecialFunctions>

#include "panelroots/distributions.hpp"

namespace panelroots {

double normal_cdf(double z) { return 0.5 * std::erfc(-z * 0.70710678118654752440); }

double normal_log_cdf(double z) {
  if (z > 0) return std::log1p(-normal_cdf(-z));
  if (z > -35) return std::log(normal_cdf(z));
  const double w = 1 / (z * z);  // Mills's ratio
  return -0.5 * z * z - std::log(-z) - 0.91893853320467274178 + std::log1p(w * (3 * w - 1));
}

double normal_quantile(double p) { return Eigen::numext::ndtri(p); }

double probability_of(double probit) { return std::clamp(normal_cdf(probit), 1e-300, 1 - 0x1p-53); }

double chi_square_sf(double x, double df) {
  if (!(x > 0)) return 1;
  if (df < 1e5) return Eigen::numext::igammac(0.5 * df, 0.5 * x);
  // The series converges too slowly here, and Wilson and Hilferty's (1931) cube root is exact
  // enough.
  const double variance = 2 / (9 * df);
  return normal_cdf((1 - variance - std::cbrt(x / df)) / std::sqrt(variance));
}

double student_cdf(double t, double df) {
  if (df > 1e6) return normal_cdf(t);
  const double tail = 0.5 * Eigen::numext::betainc(0.5 * df, 0.5, df / (df + t * t));
  return t < 0 ? tail : 1 - tail;
}

double f_sf(double f, double df1, double df2) {
  return f > 0 ? Eigen::numext::betainc(0.5 * df2, 0.5 * df1, df2 / (df2 + df1 * f)) : 1.0;
}

}  // namespace panelroots
