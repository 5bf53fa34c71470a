#include "inference/stopping.hpp"

#include <algorithm>
#include <cmath>

#include "panelroots/inference.hpp"

namespace panelroots {

namespace {

/// One less than a multiple of 100, so that each level is exact.
constexpr Index kLooks[] = {99, 199, 399, 999, 1999, 4999, 9999};

// A cell costs a few nanoseconds.
constexpr double kCheapWork = 1.2e7;  // spent on any panel, for a precise p-value
constexpr double kKeptWork = 6e7;     // the same, for draws that later calls reuse
constexpr double kLongWork = 4e9;     // beyond this, only doubt buys more than the fewest

Index affordable_look(double budget, double work, Index fewest) {
  for (const Index look : kLooks) fewest = look * work <= budget ? std::max(fewest, look) : fewest;
  return fewest;
}

/// Whether a true p-value of `level` would give `count` of `reps` less than about once in 500 runs.
bool clear_of(double level, double count, double reps) {
  const auto term = [](double seen, double expected) {
    return seen > 0 ? seen * std::log(seen / expected) : 0.0;
  };
  return term(count, reps * level) + term(reps - count, reps * (1 - level)) > 4.5;
}

}  // namespace

StoppingRule StoppingRule::by_cost(double work, bool kept) {
  const Index usual = affordable_look(kKeptWork, work, 1999);
  if (kept) return {usual * work <= kLongWork ? usual : kLooks[0], usual};
  return {affordable_look(kCheapWork, work, kLooks[0]), affordable_look(kLongWork / 8, work, 1999)};
}

Index StoppingRule::next(Index reps, const Distribution& distribution, double value) const {
  if (reps >= most_) return reps;
  const double count = std::round(distribution.pvalue(value) * (reps + 1)) - 1;
  const bool settled = std::all_of(kLevels.begin(), kLevels.end(), [&](double level) {
    return clear_of(level, count, static_cast<double>(reps));
  });
  // With 199 draws, one that is half as far again as the furthest has p well below 1%.
  const double middle = distribution.critical_value(0.5),
               reach = distribution.critical_value(0) - middle;
  const bool far_out =
      count == 0 && reps >= kLooks[1] &&
      distribution.pvalue(value - std::copysign(reach / 2, value - middle)) * (reps + 1) < 1.5;
  if (settled || far_out) return reps;
  return std::min(most_, *std::upper_bound(std::begin(kLooks), std::end(kLooks) - 1, reps));
}

double proportion_error(double proportion, Index count) {
  return std::sqrt(proportion * (1 - proportion) / count);
}

double pvalue_error(double pvalue, Index reps) {
  return proportion_error(std::min(pvalue, reps / (reps + 1.0)), reps);
}

}  // namespace panelroots
