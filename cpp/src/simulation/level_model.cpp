#include "simulation/level_model.hpp"

#include <algorithm>

namespace panelroots {

namespace {

constexpr ArmaTerm kAr1{false, 1, 1}, kAr2{false, 2, 2}, kAr3{false, 3, 3}, kMa1{true, 1, 1};
/// Gains in deviance that walks pass by chance in about 2% of panels, and a given root in 5%.
constexpr double kAgainstWalks = 4.5, kAgainstRoot = 2.7;
/// More units would only magnify the flaws of the model.
constexpr double kMostTellingUnits = 200;
/// With fewer independent units, a doubtful verdict rests on a few common swings.
constexpr double kFewestForDoubt = 10;

bool begins_with(const ArmaShape& shape, const ArmaShape& start) {
  const auto same = [](const ArmaTerm& a, const ArmaTerm& b) {
    return a.moving_average == b.moving_average && a.first == b.first && a.last == b.last;
  };
  return shape.size() >= start.size() &&
         std::equal(start.begin(), start.end(), shape.begin(), same);
}

/// Persistence too mild to be seen still makes a panel test reject, so none is without a term.
std::vector<ArmaShape> level_shapes(const ArmaShape& suggested, int reach) {
  std::vector<ArmaShape> shapes{{kAr1}};
  if (reach >= 2) shapes.push_back({kAr1, kAr2});
  if (reach >= 3) shapes.push_back({kAr1, kAr2, kAr3});
  if (reach >= 6) shapes.push_back({kAr1, kMa1});
  const auto covers = [&](const ArmaShape& shape) { return begins_with(shape, suggested); };
  if (std::none_of(shapes.begin(), shapes.end(), covers)) shapes.push_back(suggested);
  return shapes;
}

/// A moving average pays twice, since beside an AR term that it cancels it is hard to estimate.
double level_penalty(const ArmaShape& shape) {
  return 3.0 * (static_cast<double>(shape.size()) + shape.back().moving_average);
}

/// What is left of a shape that begins with an AR(1) term once one root is factored out.
ArmaShape beside_one_root(const ArmaShape& shape) {
  ArmaShape rest(shape.begin() + 1, shape.end());
  for (ArmaTerm& term : rest) {
    if (!term.moving_average && !term.seasonal) --term.first, --term.last;
  }
  return rest;
}

/// The deviance of a root of 1 - gap, at the best short-run dynamics of one shape.
class RootProfile {
 public:
  RootProfile(const LevelLikelihood& likelihood, ArmaShape short_run, Index periods, double bound)
      : likelihood_(likelihood), shape_(std::move(short_run)), least_gap_(0.01 / periods) {
    const Index count = static_cast<Index>(shape_.size());
    Vector of_walks = Vector::Zero(count), of_bound = of_walks, at(count + 1);
    walks_ = deviance(0, of_walks);
    // The last coefficient is the gap's square root, which makes a root of one an inner point.
    if (walks_ < deviance(bound, of_bound))
      at << of_walks, std::sqrt(std::min(2.0 / periods, bound / 2));
    else
      at << of_bound, std::sqrt(bound);
    lowest_ = likelihood.minimise(
        [&](const Vector& where) { return model(where[count] * where[count], where); }, at);
    gap_ = at[count] * at[count], best_ = at.head(count);
    if (walks_ < lowest_) lowest_ = walks_, gap_ = 0, best_ = of_walks;
  }

  double penalised() const { return lowest_ + 4.0 * static_cast<double>(shape_.size()); }
  double pull() const { return gap_ * at_one(arma_of(shape_, best_).ar); }
  double against_walks() const { return evidence(walks_); }

  /// The lower confidence limit of the root, if that is above 1 - `bound`.
  std::optional<double> lowest_root(double bound) const {
    Vector at = best_;
    const auto excluded = [&](double gap) { return evidence(deviance(gap, at)) > kAgainstRoot; };
    if (gap_ >= bound || !excluded(bound)) return std::nullopt;
    double inside = gap_, outside = bound;
    for (int step = 0; step < 7; ++step) {
      const double middle = (inside + outside) / 2;
      (excluded(middle) ? outside : inside) = middle;
    }
    return 1 - outside;
  }

 private:
  Arma model(double gap, const Vector& at) const {
    return multiplied(Arma{{1, least_gap_ + gap - 1}}, arma_of(shape_, at));
  }

  double deviance(double gap, Vector& at) const {
    return likelihood_.minimise([&](const Vector& where) { return model(gap, where); }, at);
  }

  double evidence(double deviance) const {
    return (deviance - lowest_) * std::min(1.0, kMostTellingUnits / likelihood_.units());
  }

  const LevelLikelihood& likelihood_;
  ArmaShape shape_;
  double least_gap_;  ///< stands for none, at which the first value would have no distribution
  double walks_ = 0, lowest_ = 0, gap_ = 0;
  Vector best_;
};

RootProfile best_profile(const LevelLikelihood& likelihood, const std::vector<ArmaShape>& shapes,
                         Index periods, double bound) {
  std::optional<RootProfile> best;
  for (const ArmaShape& shape : shapes) {
    if (!begins_with(shape, {kAr1})) continue;
    const RootProfile profile(likelihood, beside_one_root(shape), periods, bound);
    if (!best || profile.penalised() < best->penalised()) best.emplace(profile);
  }
  return *best;
}

}  // namespace

LevelModel choose_level_model(const Residuals& levels, const ScaledPanel& panel,
                              const ArmaShape& suggested, double bound) {
  const Index periods = levels.values.rows;
  const Arma widest = arma_of(suggested, Vector::Zero(suggested.size()));
  const int reach = std::max(static_cast<int>(widest.ar.size() + widest.ma.size()) - 2,
                             std::min(longest_reach(periods), 6));
  const Matrix gram = lag_gram(panel, reach);
  LevelModel found{suggested, arma_of(suggested, estimate_arma(suggested, gram))};
  const double slope = gram(1, 1) > 0 ? gram(0, 1) / gram(1, 1) : 0.0;
  const double bias = (levels.terms + levels.regressors.walks + 1) * (1 + slope) / periods;
  const double root = std::max(0.0, std::min(slope + bias, 1 - bound));
  const LevelLikelihood likelihood(levels, root, reach, panel.execution);
  if (likelihood.empty()) return found;

  const std::vector<ArmaShape> shapes = level_shapes(suggested, reach);
  double lowest = HUGE_VAL;
  for (const ArmaShape& shape : shapes) {
    const auto model = [&](const Vector& at) {
      const Arma free = arma_of(shape, at);
      return Arma{restrained(free.ar, 0.002), free.ma};
    };
    Vector at = estimate_arma(shape, gram);
    const double value = likelihood.minimise(model, at) + level_penalty(shape);
    if (value < lowest) lowest = value, found = {shape, model(at)};
  }
  if (slope < 0.1) return found;
  const RootProfile profile = best_profile(likelihood, shapes, periods, bound);
  // Drifts and persistent changes leave a pull too slight to act within the sample.
  const double returns = profile.pull() * periods;
  if (returns > 1 && profile.against_walks() > kAgainstWalks) {
    found.pull = profile.pull();
  } else if (const auto lowest_root = profile.lowest_root(bound)) {
    // No panel tells every root from one. It should tell 0.9, or 0.95 from 100 periods on.
    const bool doubtful = *lowest_root < 1 - std::clamp(5.0 / periods, 0.05, 0.1) ||
                          (returns > 0.5 && profile.against_walks() > kAgainstRoot);
    if (!doubtful || likelihood.units() >= kFewestForDoubt) found.walks = {*lowest_root, doubtful};
  }
  return found;
}

}  // namespace panelroots
