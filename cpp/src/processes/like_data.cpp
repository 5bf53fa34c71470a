#include "null/fitted_null.hpp"
#include "panelroots/simulate.hpp"

namespace panelroots::simulate {

std::vector<Draw> fitted_null(const Sample& sample, const LikeData& process, std::uint64_t seed,
                              Index first, Index count) {
  if (!(process.root > -1 && process.root <= 1))
    throw OptionError("root", "must be above -1, and at most 1");
  screen_units(sample.y, 0);
  NullRequest request;
  request.model.kind =
      process.stationary_x ? NullModel::Kind::covariates : NullModel::Kind::unit_root;
  request.model.averages_x = !process.linked;
  request.model.drifts = !sample.x.empty() && !process.stationary_x;
  request.options = process.options;
  request.trending = process.trend == Trend::linear;
  request.keeps_lines = true;
  request.root = process.root;
  const FittedNull null = fit_null(sample, request, {});
  std::vector<Draw> draws(count);
  for (Index r = 0; r < count; ++r) {
    Random random(seed, Purpose::process, first + r);
    OwnedSample panel(null.sets[0].design());
    null.sets[0].draw(random, panel);
    draws[r].y = std::move(panel.writable(0));
    for (std::size_t v = 1; v < sample.size(); ++v)
      draws[r].x.push_back(std::move(panel.writable(v)));
  }
  return draws;
}

}  // namespace panelroots::simulate
