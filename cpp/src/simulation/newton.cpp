#include "simulation/newton.hpp"

#include <cmath>

#include "simulation/passes.hpp"

namespace panelroots {

double newton_minimum(const std::function<double(const Vector&)>& deviance, Vector& at, Index cells,
                      const Execution& execution) {
  const Index count = at.size();
  const auto nudge = [&](Index k) -> Vector { return 0.004 * Vector::Unit(count, k); };
  double lowest = deviance(at);
  for (int iteration = 0; count > 0 && iteration < 6; ++iteration) {
    Vector above(count), below(count);
    Matrix curvature(count, count);
    std::vector<std::function<void()>> probes;
    for (Index j = 0; j < count; ++j) {
      probes.emplace_back([&, j] { below[j] = deviance(at - nudge(j)); });
      probes.emplace_back([&, j] { above[j] = deviance(at + nudge(j)); });
      for (Index k = 0; k < j; ++k)
        probes.emplace_back([&, j, k] { curvature(j, k) = deviance(at + nudge(j) + nudge(k)); });
    }
    side_by_side(cells, execution, probes);
    const Vector slope = (above - below) / 2;
    for (Index j = 0; j < count; ++j) {
      curvature(j, j) = std::abs(above[j] + below[j] - 2 * lowest) + 1e-9;
      for (Index k = 0; k < j; ++k)
        curvature(j, k) = curvature(k, j) = curvature(j, k) - above[j] - above[k] + lowest;
    }
    Vector step = -0.004 * solve(curvature, slope);
    if (!(dot(step, slope) < 0)) step = -0.004 * slope.cwiseQuotient(curvature.diagonal());
    const double before = lowest;
    for (int halving = 0; halving < 5 && lowest == before; ++halving, step /= 2) {
      const double trial = deviance(at + step);
      if (trial < lowest) lowest = trial, at += step;
    }
    if (before - lowest < 0.2) break;
  }
  return lowest;
}

}  // namespace panelroots
