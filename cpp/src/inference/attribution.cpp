#include "inference/attribution.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "null/signed_null.hpp"

namespace panelroots {

namespace {

/// Enough for a mean and a standard deviation, since the runs share their signs.
constexpr Index kAttributionReps = 32;

/// Gives every period's innovations the same size, on average over the units.
void equalise_periods(Matrix& innovations) {
  auto e = innovations.array();
  Eigen::ArrayXd sizes = Eigen::ArrayXd::Zero(e.rows()), counts = sizes;
  for (Index i = 0; i < e.cols(); ++i) {
    const auto own = e.col(i).isNaN().select(0, e.col(i).abs());
    sizes += own / std::max(own.sum(), 1e-300);
    counts += (own != 0).cast<double>();
  }
  sizes /= counts.max(1.0);
  const double typical = sizes.sum() / std::max<double>((sizes > 0).count(), 1);
  e.colwise() *= (sizes > 0).select(typical / sizes, 1).eval();
}

void remove(Feature feature, SignedNull& null) {
  for (Component& component : null.components) {
    if (feature == Feature::dynamics) {
      component.roots = component.ma = Matrix(), component.reverts = false;
      component.shared.clear(), component.links.clear();
    }
    if (feature == Feature::fixed_parts) component.held.clear();
    if (feature == Feature::volatility) equalise_periods(component.innovations);
  }
  for (Assembly& variable : null.variables) {
    if (feature == Feature::fixed_parts) variable.fixed = {};
  }
  if (feature == Feature::dependence) null.independent_units = true;
}

/// The probit of the p-value, as if the draws were normal.
double standard_score(const Replicator& original, const SignedNull& null) {
  const Replicator replicator{original.statistic, null,
                              original.seed,      original.purpose,
                              original.execution, original.observed};
  const std::size_t headline = original.statistic.traits().headline;
  const Tail tail = original.statistic.traits().rows[headline].tail;
  const auto oriented = [&](const Outcome& outcome) {
    const double value = compared_values(outcome)[headline];
    return tail == Tail::lower ? value : tail == Tail::upper ? -value : -std::abs(value);
  };
  Eigen::ArrayXd draws(kAttributionReps);
  replicator.run(kAttributionReps,
                 [&](Index r, const Outcome& drawn) { draws[r] = oriented(drawn); });
  return (oriented(*original.observed) - draws.mean()) /
         std::sqrt((draws - draws.mean()).square().mean());
}

}  // namespace

Feature decisive_feature(const Replicator& replicator, double pvalue, double textbook) {
  const SignedNull& fitted = *replicator.sampler.signed_form();
  const double towards = textbook > pvalue ? 1 : -1;
  const auto score_without = [&](std::initializer_list<Feature> features) {
    SignedNull simpler = fitted;
    for (const Feature feature : features) remove(feature, simpler);
    try {
      return towards * standard_score(replicator, simpler);
    } catch (const DataError&) {  // the feature was all that some unit had
      return kMissing;
    }
  };
  const auto all = {Feature::dynamics, Feature::dependence, Feature::volatility,
                    Feature::fixed_parts};
  const double start = score_without({});
  const double target = towards * normal_quantile(std::clamp(textbook, 1e-300, 1 - 1e-16));
  double furthest = std::max(0.0, target - score_without(all));
  Feature decisive = Feature::none;
  for (const Feature feature : all) {
    if (const double moved = score_without({feature}) - start; moved > furthest)
      furthest = moved, decisive = feature;
  }
  return decisive;
}

}  // namespace panelroots
