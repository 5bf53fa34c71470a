#include "panel/demeaned.hpp"

#include <array>
#include <cmath>

namespace panelroots {

namespace {

/// Data count as demeaned if the second differences of their mean have less than this share of the
/// variance that the mean of independent units would have.
constexpr double kDemeanedShare = 1e-3;
/// Ordinary data show this share within a few periods, and the rest is not read.
constexpr double kOrdinaryShare = 0.1;
constexpr Index kPeriodsToShowIt = 8;

}  // namespace

bool mean_is_still(const PanelView& values, double share, const double* weights) {
  double moved = 0, expected = 0;
  std::array<double, 3> means{};
  for (Index t = 0; t < values.periods; ++t) {
    double level = 0, present = 0, squares = 0, staying = 0;
    for (Index i = 0; i < values.units; ++i) {
      const double weight = weights ? weights[i] : 1, value = values(t, i);
      if (std::isnan(value)) continue;
      level += weight * value, present += weight;
      if (t < 2) continue;
      const double own = weight * (value - 2 * values(t - 1, i) + values(t - 2, i));
      if (!std::isnan(own)) squares += own * own, staying += weight;
    }
    means = {means[1], means[2], level / present};
    if (staying == 0) continue;
    const double bend = means[2] - 2 * means[1] + means[0];
    moved += bend * bend;
    expected += squares / (staying * staying);
    if (t >= kPeriodsToShowIt && moved > kOrdinaryShare * expected) return false;
  }
  return moved < share * expected;
}

bool is_demeaned(const PanelView& values, const double* weights) {
  return mean_is_still(values, kDemeanedShare, weights);
}

void require_average(const PanelView& values, int variable, const double* weights) {
  if (!is_demeaned(values, weights)) return;
  throw DataError(Cause::no_average,
                  "has units that cancel in every period, as after demeaning, so its cross-section "
                  "average is only rounding error; this method needs the data as they were",
                  variable);
}

}  // namespace panelroots
