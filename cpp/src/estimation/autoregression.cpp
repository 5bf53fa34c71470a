#include "estimation/autoregression.hpp"

#include <cmath>
#include <limits>

#include "regression/adf.hpp"
#include "regression/series.hpp"

namespace panelroots {

namespace {

/// A response that has not halved in so many periods counts as permanent.
constexpr Index kLongestResponse = 10'000'000;
/// A stable response that stays this small for as long as its memory does not return to one half.
constexpr double kSpentResponse = 1e-3;

Vector coefficients_of_levels(double root, const Vector& changes) {
  Vector levels = Vector::Zero(changes.size() + 1);
  levels[0] = root;
  levels.head(changes.size()) += changes;
  levels.tail(changes.size()) -= changes;
  return levels;
}

/// Whether an autoregression is stationary, by Levinson's recursion run backwards. Unlike
/// `is_stable` it leaves no margin, since roots just below 1 are the ones of interest.
bool dies_out(Vector a) {
  for (Index n = a.size() - 1; n >= 0; --n) {
    const double k = a[n];
    if (!(std::abs(k) < 1)) return false;
    a.head(n) = ((a.head(n) + k * a.head(n).reverse()) / (1 - k * k)).eval();
  }
  return true;
}

/// Shrinks the coefficients of the lagged changes, and keeps the root, until nothing explodes.
Vector without_explosion(double root, Vector changes) {
  for (int attempt = 0; attempt < 200; ++attempt, changes *= 0.95) {
    if (dies_out(root < 1 ? coefficients_of_levels(root, changes) : changes)) return changes;
  }
  return Vector::Zero(changes.size());
}

void require_length_for_lags(const Coverage& coverage, const Options& options,
                             const LagPlan& plan) {
  std::vector<Problem> problems;
  for (Index i = 0; i < coverage.units(); ++i) {
    if (plan.lags[i] >= 0) continue;
    const Index lags = options.lag_rule == LagRule::fixed ? options.lags_of(i) : 0;
    const Index least = 2 * (lags + 1) + options.terms_of(i) + kFewestDegrees;
    const std::string reason =
        "is too short: with " + std::to_string(lags) + " lag(s) it needs at least " +
        std::to_string(least) + " consecutive observations, and it has " +
        std::to_string(coverage.count(i)) + (coverage.runs(i).size() > 1 ? " with gaps" : "");
    problems.push_back(UnitFault(Cause::too_short, reason).of(i));
  }
  if (!problems.empty()) throw DataError(std::move(problems));
}

}  // namespace

UnitAutoregression::UnitAutoregression(const Vector& series, int terms, int lags)
    : lags_(lags), levels_(detrended(series, terms)) {
  const Vector changes = differences(levels_);
  Design design(levels_.size(), terms);
  const Matrix z = design.add_lags(changes, 1, lags).add(levels_, 1).add(changes).build();
  const Index others = terms + lags;
  rows_ = design.rows();
  const LeastSquares whole(z);
  require_sound(whole, others + 1);
  const double deviation = std::sqrt(whole.rss(others + 1) / (rows() - others - 1));
  const LeastSquares of_level(z.leftCols(others + 1));
  on_level_ = of_level.coefficients(others).tail(lags);
  on_change_ = whole.coefficients(others).tail(lags);
  purged_level_ = of_level.residuals(z.leftCols(others + 1), others) / deviation;
  purged_change_ = whole.residuals(z, others) / deviation;
  levels_ /= deviation;
  information_ = sum_of_squares(purged_level_);
  estimate_ = 1 + dot(purged_level_, purged_change_) / information_;
  Matrix basis = z.leftCols(others);
  for (Index k = 0; k < others; ++k) {
    for (Index j = 0; j < k; ++j) basis.col(k) -= dot(basis.col(j), basis.col(k)) * basis.col(j);
    basis.col(k).normalize();
  }
  basis_ = basis.leftCols(terms);
  // A fit shrinks the residuals most where the series is volatile, and the draws would understate
  // a change in volatility. A row whose leverage is 1 has no residual to restore.
  const Eigen::ArrayXd kept = (1 - basis.rowwise().squaredNorm().array()).max(1e-8).sqrt();
  purged_level_.array() /= kept;
  purged_change_.array() /= kept;
}

UnitAutoregression::Imposed UnitAutoregression::impose(double root) const {
  return {root, without_explosion(root, coefficients_of_changes(root)),
          purged_level_ * (1 - root) + purged_change_};
}

RootScore<DrawBlock> UnitAutoregression::redraw(const Imposed& model, const DrawBlock* signs,
                                                std::vector<DrawBlock>& workspace) const {
  const Index periods = levels_.size(), n = rows(), width = lags_ + 2, terms = basis_.cols();
  workspace.resize(2 * periods + n + width * (width + 1));
  DrawBlock* const y = workspace.data();
  DrawBlock* const dy = y + periods;
  DrawBlock* const shocks = dy + periods;
  DrawBlock* const sums = shocks + n;
  DrawBlock* const products = sums + width;
  for (Index k = 0; k < n; ++k) {
    const int t = rows_[k];
    if (k == 0 || rows_[k - 1] != t - 1) {  // each run starts from its own first values
      y[t - 1].setConstant(levels_[t - 1]);
      for (int s = t - lags_; s < t; ++s) dy[s].setConstant(levels_[s] - levels_[s - 1]);
    }
    DrawBlock change = signs[t] * model.residuals[k];
    shocks[k] = change;
    for (int j = lags_; j > 0; --j) change += model.changes[j - 1] * dy[t - j];
    dy[t] = change + (model.root - 1) * y[t - 1];
    y[t] = y[t - 1] + dy[t];
  }

  // The columns are the lagged changes, the lagged level and the shock, whose coefficient on that
  // level is the estimate less the imposed root.
  const auto sum_over_rows = [&](Index column, const auto& factor) {
    DrawBlock sum = DrawBlock::Zero();
    if (column > lags_) {
      for (Index k = 0; k < n; ++k) sum += shocks[k] * factor(k);
      return sum;
    }
    const DrawBlock* const series = column < lags_ ? dy : y;
    const Index lag = column < lags_ ? column + 1 : 1;
    for (Index k = 0; k < n; ++k) sum += series[rows_[k] - lag] * factor(k);
    return sum;
  };
  const auto at = [&](Index a, Index b) -> DrawBlock& { return products[a * width + b]; };
  for (Index a = 0; a <= lags_; ++a) {
    const DrawBlock* const series = a < lags_ ? dy : y;
    const Index lag = a < lags_ ? a + 1 : 1;
    for (Index b = a; b < width; ++b) {
      at(a, b) =
          sum_over_rows(b, [&](Index k) -> const DrawBlock& { return series[rows_[k] - lag]; });
    }
  }
  const double shocks_ss = sum_of_squares(model.residuals);
  at(width - 1, width - 1).setConstant(shocks_ss);
  const auto subtract = [&](Index first, const DrawBlock* row, const DrawBlock& weight) {
    for (Index a = first; a < width; ++a) {
      const DrawBlock scaled = row[a] * weight;
      for (Index b = a; b < width; ++b) at(a, b) -= scaled * row[b];
    }
  };
  for (Index j = 0; j < terms; ++j) {
    const double* const term = basis_.col(j).data();
    for (Index a = 0; a < width; ++a) sums[a] = sum_over_rows(a, [&](Index k) { return term[k]; });
    subtract(0, sums, DrawBlock::Ones());
  }
  // A draw of a very short or mostly constant series can be collinear, or fit exactly.
  const double rounding = 1e-12 * shocks_ss;
  for (Index j = 0; j < lags_; ++j) subtract(j + 1, &at(j, 0), at(j, j).max(rounding).inverse());
  const DrawBlock level_ss = at(lags_, lags_).max(rounding), cross = at(lags_, lags_ + 1);
  const DrawBlock rss = (at(lags_ + 1, lags_ + 1) - cross.square() / level_ss).max(rounding);
  const DrawBlock precision = static_cast<double>(n - terms - lags_ - 1) / rss;
  return {cross * precision, level_ss * precision};
}

std::vector<UnitAutoregression> fit_autoregressions(const Sample& sample, const Options& options,
                                                    bool cautious, const Execution& execution) {
  const Coverage& coverage = *sample.y.coverage;
  const LagPlan plan(coverage, options, true, 0, 0, true);
  require_length_for_lags(coverage, options, plan);
  std::vector<UnitAutoregression> units(coverage.units());
  DataPanel<double>(sample, execution).for_each_unit([&](Unit<double>& unit) {
    const Index i = unit.index;
    const int terms = options.terms_of(i), most = plan.lags[i];
    Adf adf(unit.series(0), terms, most);
    const int chosen = static_cast<int>(adf.add_level().complete().choose(options).lags);
    const int fewest = cautious ? std::min(most, default_fixed_lags(coverage.count(i))) : 0;
    units[i] = {series_of(sample.y, i, terms > 0), terms, std::max(chosen, fewest)};
  });
  return units;
}

double half_life(double root, const Vector& changes) {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  if (root >= 1) return kUnbounded;
  const Vector a = coefficients_of_levels(root, without_explosion(root, changes));
  if (!dies_out(a)) return 0;  // a root of -1 or less, whose response changes sign at once
  Vector recent = Vector::Unit(a.size(), 0);
  double found = 0;
  for (Index h = 0; h < kLongestResponse; ++h) {
    const double now = recent[0], next = a.dot(recent);
    if (now >= 0.5 && next < 0.5)
      found = h + (next > 0 ? std::log(0.5 / now) / std::log(next / now) : 0);
    std::copy_backward(recent.begin(), recent.end() - 1, recent.end());
    recent[0] = next;
    if (recent.lpNorm<Eigen::Infinity>() < kSpentResponse) return found;
  }
  return kUnbounded;
}

}  // namespace panelroots
