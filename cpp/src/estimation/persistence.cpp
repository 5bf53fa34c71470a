// Hansen's (1999) grid bootstrap, with one random sign a period for all units and roots.
// docs/methods-persistence.md has the equations.
#include "panelroots/persistence.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "distributions/random.hpp"
#include "estimation/autoregression.hpp"
#include "panel/prepare.hpp"
#include "regression/series.hpp"
#include "runtime/thread_pool.hpp"

namespace panelroots {

namespace {

constexpr Index kUsualGridReps = 399;
/// By default each tail of an interval holds at least so many draws.
constexpr double kDrawsInTail = 10;
/// A unit counts towards the stationary share if the p-value of its unit root is at most this.
constexpr double kCountedPvalue = 0.2;

/// From 1 down to 0. The t-ratio's quantiles depend on T (1 - root), and flatten as that grows.
std::vector<double> grid_of_roots(Index periods) {
  std::vector<double> roots;
  for (double c = 0; c < periods; c = 1.5 * c + 1) roots.push_back(1 - c / periods);
  roots.push_back(0);
  return roots;
}

/// The order statistic of rank `share` (n + 1), interpolated. It reorders the draws.
double ranked_draw(Vector& draws, double share) {
  const Index n = draws.size();
  const double place = std::clamp(share * (n + 1) - 1, 0.0, n - 1.0);
  const Index below = std::min(static_cast<Index>(place), n - 2);
  double* const at = draws.data() + below;
  std::nth_element(draws.data(), at, draws.data() + n);
  return *at + (place - below) * (*std::min_element(at + 1, draws.data() + n) - *at);
}

/// Finds the roots at which the data's t-ratio meets three quantiles of the draws', as it is shown
/// the grid from the top down.
class RootInversion {
 public:
  RootInversion(double estimate, double information, double level)
      : estimate_(estimate),
        slope_(std::sqrt(information)),
        shares_{0.5, (1 + level) / 2, (1 - level) / 2} {}

  double ratio(double root) const { return (estimate_ - root) * slope_; }
  /// The lower end is the last to be met.
  bool settled() const { return found_[1].has_value(); }

  void visit(double root, Vector draws) {
    for (std::size_t k = 0; k < shares_.size(); ++k) {
      if (found_[k]) continue;
      const double excess = ratio(root) - ranked_draw(draws, shares_[k]);
      if (excess >= 0)
        found_[k] = root < 1 ? root + (last_ - root) * excess / (excess - excess_[k]) : 1;
      excess_[k] = excess;
    }
    last_ = root;
  }

  /// Below the grid, the quantiles stay as they were at its end.
  IntervalEstimate roots() const {
    const auto root = [&](int k) { return found_[k].value_or(last_ + excess_[k] / slope_); };
    return {root(0), root(1), root(2)};
  }

 private:
  double estimate_, slope_, last_ = 1;
  std::array<double, 3> shares_, excess_{};
  std::array<std::optional<double>, 3> found_;
};

/// Draws t-ratios under any root, always with the same signs.
class GridDraws {
 public:
  GridDraws(Index periods, Index reps, std::uint64_t seed, const Execution& execution)
      : periods_(periods),
        reps_(reps),
        blocks_((reps + kDrawsAtOnce - 1) / kDrawsAtOnce),
        execution_(execution),
        signs_(blocks_ * periods) {
    for (Index r = 0; r < blocks_ * kDrawsAtOnce; ++r) {
      Random random(seed, Purpose::bootstrap, r);
      DrawBlock* const block = &signs_[r / kDrawsAtOnce * periods];
      for (Index t = 0; t < periods; ++t) block[t][r % kDrawsAtOnce] = random.bits() >> 63 ? 1 : -1;
    }
  }

  /// A row for each draw, a column for each unit, and a last one for the common root. A unit that
  /// is not `wanted` is left out.
  Matrix ratios(const std::vector<UnitAutoregression>& units, double root,
                const std::function<bool(Index)>& wanted) const {
    const auto n = static_cast<Index>(units.size());
    std::vector<UnitAutoregression::Imposed> models(n);
    for_each_unit(n, periods_, execution_, [&](Index i) {
      if (wanted(i)) models[i] = units[i].impose(root);
    });
    Matrix found = Matrix::Zero(blocks_ * kDrawsAtOnce, n + 1);
    parallel_for(blocks_, 1, execution_, [&](Index first, Index last, int) {
      std::vector<DrawBlock> workspace;
      for (Index b = first; b < last; ++b) {
        const auto keep = [&](Index column, const RootScore<DrawBlock>& test) {
          found.col(column).segment<kDrawsAtOnce>(b * kDrawsAtOnce) =
              test.score / test.information.sqrt();
        };
        RootScore<DrawBlock> sum{DrawBlock::Zero(), DrawBlock::Zero()};
        for (Index i = 0; i < n; ++i) {
          if (!wanted(i)) continue;
          const auto own = units[i].redraw(models[i], &signs_[b * periods_], workspace);
          keep(i, own);
          sum.score += own.score;
          sum.information += own.information;
        }
        keep(n, sum);
      }
    });
    return found.topRows(reps_);
  }

 private:
  Index periods_, reps_, blocks_;
  Execution execution_;
  std::vector<DrawBlock> signs_;
};

double unit_root_ratio(const UnitAutoregression& unit) {
  return (unit.estimate() - 1) * std::sqrt(unit.information());
}

/// The units' levels, weighted as in the first principal component of their changes.
Matrix leading_combination(const std::vector<UnitAutoregression>& units,
                           const std::vector<Index>& chosen) {
  const Index periods = units[0].levels().size(), n = static_cast<Index>(chosen.size());
  Matrix levels(periods, n), changes(periods, n);
  for (Index k = 0; k < n; ++k) {
    levels.col(k) = units[chosen[k]].levels();
    changes.col(k) = differences(levels.col(k));
  }
  const auto filled = [](const Matrix& m) -> Matrix { return m.array().isNaN().select(0, m); };
  changes = filled(changes);
  const auto leading = [](const Matrix& m) -> Matrix {
    return leading_spectrum(gram(m), 1).vectors.leftCols(1);
  };
  const Matrix weights =
      n <= periods ? leading(changes) : cross(changes, leading(changes.transpose()));
  Matrix combination = product(filled(levels), weights);
  for (Index t = 0; t < periods; ++t) {
    if (levels.row(t).array().isNaN().all()) combination(t, 0) = kMissing;
  }
  return combination;
}

/// Noise around a common walk makes many units look stationary at once. If they were, every
/// combination of them would be, and the one in which the noise cancels shows whether it is.
bool revert_together(const std::vector<UnitAutoregression>& units, const std::vector<Index>& chosen,
                     const Options& options, double level, const GridDraws& draws) {
  const Matrix combination = leading_combination(units, chosen);
  Options model;
  model.trend = {*std::max_element(options.trend.begin(), options.trend.end())};
  std::vector<UnitAutoregression> fitted;
  try {
    fitted = fit_autoregressions(Sample(view_of(combination)), model, false, {});
  } catch (const DataError&) {  // then it has not been shown to revert
    return false;
  }
  Vector ratios = draws.ratios(fitted, 1, [](Index) { return true; }).col(0);
  return unit_root_ratio(fitted[0]) <= ranked_draw(ratios, 1 - level);
}

/// The units with small p-values, less as many as unit roots give by chance. `ratios` are the
/// draws at a root of 1.
double stationary_share_bound(const std::vector<UnitAutoregression>& units, const Matrix& ratios,
                              const Options& options, double level, const GridDraws& draws) {
  std::vector<Index> counted;
  Vector by_chance = Vector::Zero(ratios.rows());
  for (Index i = 0; i < static_cast<Index>(units.size()); ++i) {
    Vector own = ratios.col(i);
    const double critical = ranked_draw(own, kCountedPvalue);
    by_chance.array() += (ratios.col(i).array() <= critical).cast<double>();
    if (unit_root_ratio(units[i]) <= critical) counted.push_back(i);
  }
  const double excess = counted.size() - std::ceil(ranked_draw(by_chance, level));
  if (excess <= 0 || !revert_together(units, counted, options, level, draws)) return 0;
  return excess / units.size();
}

Reversion reversion_at(const IntervalEstimate& root, const std::function<Vector(double)>& changes) {
  const auto at = [&](double r) { return half_life(r, changes(r)); };
  // The other coefficients move with the root, so a half-life need not rise with it everywhere.
  const double middle = at(root.value);
  const auto ends = std::minmax({at(root.low), middle, at(root.high)});
  return {root, {middle, ends.first, ends.second}};
}

Index grid_reps(Index asked, double level) {
  if (!(level >= 0.5 && level <= 0.999))
    throw OptionError("level", "is the intervals' coverage, from 0.5 to 0.999, like 0.95");
  const auto with_tails = [&](double draws) {
    return static_cast<Index>(std::ceil(2 * draws / (1 - level) - 1e-6)) - 1;
  };
  if (asked == 0) return std::max(kUsualGridReps, with_tails(kDrawsInTail));
  if (asked < 0 || asked > kMaxReps)
    throw OptionError("reps", "must be from 0 to " + std::to_string(kMaxReps));
  return std::max(asked, with_tails(1));
}

}  // namespace

Persistence persistence(const Sample& sample, const Options& options, double level,
                        const Inference& inference) {
  const Index periods = sample.y.periods(), n = sample.y.units();
  Persistence result;
  result.reps = grid_reps(inference.reps, level);
  if (n == 0) throw DataError(Cause::empty, "has no units");
  options.check(periods, n);
  screen_units(sample.y, 0);
  Monitor monitor(inference.progress);
  const Execution execution = execution_of(inference.threads, &monitor);
  const ThreadPool pool(execution.threads);
  const auto units = fit_autoregressions(sample, options, true, execution);

  std::vector<RootInversion> inversions;
  RootScore<double> sum{0, 0};
  for (const UnitAutoregression& unit : units) {
    inversions.emplace_back(unit.estimate(), unit.information(), level);
    sum.score += unit.estimate() * unit.information();
    sum.information += unit.information();
    result.lags.push_back(unit.lags());
    result.nobs.push_back(unit.rows());
  }
  inversions.emplace_back(sum.score / sum.information, sum.information, level);

  const GridDraws draws(periods, result.reps, inference.seed, execution);
  const std::vector<double> grid = grid_of_roots(sample.y.coverage->longest());
  const auto settled = [](const RootInversion& inversion) { return inversion.settled(); };
  monitor.start(result.reps);
  for (const double root : grid) {
    if (std::all_of(inversions.begin(), inversions.end(), settled)) break;
    const Matrix ratios = draws.ratios(
        units, root, [&](Index i) { return !inversions[i].settled() || !inversions[n].settled(); });
    for_each_unit(n + 1, result.reps, execution,
                  [&](Index i) { inversions[i].visit(root, ratios.col(i)); });
    if (root == 1)
      result.stationary_share = stationary_share_bound(units, ratios, options, level, draws);
    monitor.advance(result.reps / static_cast<Index>(grid.size()));
  }

  result.units.resize(n);
  for_each_unit(n, periods, execution, [&](Index i) {
    result.units[i] = reversion_at(
        inversions[i].roots(), [&](double root) { return units[i].coefficients_of_changes(root); });
  });
  result.common = reversion_at(inversions[n].roots(), [&](double root) {
    Vector mean = Vector::Zero(*std::max_element(result.lags.begin(), result.lags.end()));
    for (const UnitAutoregression& unit : units)
      mean.head(unit.lags()) += unit.coefficients_of_changes(root) / static_cast<double>(n);
    return mean;
  });
  return result;
}

}  // namespace panelroots
