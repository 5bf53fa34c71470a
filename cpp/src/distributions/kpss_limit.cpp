// With weights 1 / s_k^2 and the Fredholm determinant D(s) = prod (1 - s^2 / s_k^2), Smirnov's
// formula gives the upper tail as an alternating sum, over the intervals in which D is negative, of
//   (2 / pi) * integral of exp(-x s^2 / 2) / (s sqrt(-D(s))) ds.
#include "distributions/kpss_limit.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace panelroots {

namespace {

constexpr double kHalfTurn = 3.14159265358979323846;
constexpr int kSmirnovIntervals = 40, kSmirnovNodes = 64;
/// Below this so many intervals are too few, and the lower tail is far below the rounding of 1.
constexpr double kLeastKpss = 0.002;

/// Adds weight * exp(-rate * x) to the tail.
struct SmirnovNode {
  double rate, weight;
};

/// The k-th positive solution of tan z = z.
double tangent_fixed_point(int k) {
  double z = (k + 0.5) * kHalfTurn;
  for (int step = 0; step < 20; ++step) z = k * kHalfTurn + std::atan(z);
  return z;
}

/// Chebyshev's nodes, in rising order, which absorb the poles at the ends of each interval.
std::vector<SmirnovNode> smirnov_nodes(bool sloped) {
  std::vector<SmirnovNode> nodes;
  for (int k = 1; k <= kSmirnovIntervals; ++k) {
    const double low = (sloped ? 2 * k : 2 * k - 1) * kHalfTurn;
    const double half = 0.5 * (sloped ? 2 * tangent_fixed_point(k) - low : kHalfTurn);
    for (int j = 0; j < kSmirnovNodes; ++j) {
      const double angle = (j + 0.5) * kHalfTurn / kSmirnovNodes;
      const double s = low + half * (1 - std::cos(angle));
      const double determinant =
          sloped ? 12 * (2 - s * std::sin(s) - 2 * std::cos(s)) / std::pow(s, 4) : std::sin(s) / s;
      const double weight = 2 * half * std::sin(angle) / (s * std::sqrt(-determinant));
      nodes.push_back({0.5 * s * s, (k % 2 == 1 ? weight : -weight) / kSmirnovNodes});
    }
  }
  return nodes;
}

}  // namespace

double kpss_limit_sf(double statistic, bool sloped) {
  static const std::vector<SmirnovNode> by_trend[] = {smirnov_nodes(false), smirnov_nodes(true)};
  if (statistic < kLeastKpss) return 1;
  const std::vector<SmirnovNode>& nodes = by_trend[sloped];
  double tail = 0;
  for (const SmirnovNode& node : nodes) {
    if ((node.rate - nodes[0].rate) * statistic > 40) break;
    tail += node.weight * std::exp(-node.rate * statistic);
  }
  return std::clamp(tail, 1e-300, 1.0);
}

}  // namespace panelroots
