#include "estimation/adjustment.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/basis.hpp"

namespace panelroots {

namespace {

constexpr Index kLongestMemory = 400;  // periods over which an error's effect is followed
constexpr double kLeastReturns = 2;    // speed times length: slopes are divided by the speed
constexpr Index kRowsPerPooledTerm = 12;

/// The pooled regressors: u(t-1), `own_lags()` lags of du, and for each x `lags` leads and lags of
/// dx. With `wide`, each x also has the faded sum of its further leads, and dx times the date, for
/// a link to the error that moves with their volatilities.
struct PooledTerms {
  Index count(Index regressors) const { return 1 + own_lags() + regressors * 2 * (lags + wide); }
  int own_lags() const { return lags > 1 ? lags - 1 : lags; }

  int lags;
  bool wide;
};

PooledTerms affordable_terms(Index regressors, Index units, double mean_rows) {
  const double free_rows = units * (mean_rows - 2 * regressors - 2);
  PooledTerms terms{default_fixed_lags(static_cast<Index>(mean_rows)), true};
  const auto too_many = [&] { return terms.count(regressors) * kRowsPerPooledTerm > free_rows; };
  while (terms.lags > 1 && too_many()) --terms.lags;
  terms.wide = !too_many();
  if (too_many()) terms.lags = 0;
  return terms;
}

/// A unit's regression with its own terms x_coefficients out.
struct PurgedUnit {
  Matrix purged;          ///< the pooled regressors, then du, all standardised
  Matrix weights;         ///< its transpose takes a standardised response to the coefficients of x
  Matrix x_coefficients;  ///< for each column of `purged`
  Matrix basis;           ///< of the own terms
};

/// A change that was not observed is expected to be zero, so no row is lost to a lead or a lag.
double change_at(const Vector& changes, Index t) {
  return t < 0 || t >= changes.size() || std::isnan(changes[t]) ? 0.0 : changes[t];
}

Matrix pooled_regressors(const UnitSystem& system, const Vector& u, const std::vector<int>& rows,
                         PooledTerms terms) {
  const Index n = static_cast<Index>(rows.size());
  Matrix z(n, terms.count(system.regressors()) + 1);
  Index column = 0;
  const auto add = [&](const Vector& series, int lag) {
    for (Index r = 0; r < n; ++r) z(r, column) = change_at(series, rows[r] - lag);
    ++column;
  };
  const Vector du = differences(u);
  add(u, 1);
  for (int lag = 1; lag <= terms.own_lags(); ++lag) add(du, lag);
  for (const Vector& changes : system.dx) {
    Vector dx = detrended(changes, std::min(system.terms, 1));
    const double squares = sum_of_squares(zero_filled(dx));
    if (squares > 0) dx *= std::sqrt(n / squares);
    for (int lag = 1; lag <= terms.lags; ++lag) add(dx, lag), add(dx, -lag);
    if (!terms.wide) continue;
    Vector ahead(dx.size());
    double sum = 0;
    for (Index t = dx.size() - 1; t >= 0; --t) ahead[t] = sum = 0.6 * sum + change_at(dx, t);
    add(ahead, -terms.lags - 1);
    add(dx, 0);
    const double middle = 0.5 * (rows.front() + rows.back());
    for (Index r = 0; r < n; ++r) z(r, column - 1) *= (rows[r] - middle) / n;
  }
  add(du, 0);
  return z;
}

/// Entry j is the sum over t of P(t + j + 1, t) variances(t), where P projects on `basis`.
Vector projection_overlap(const MatrixRef& basis, const std::vector<int>& rows,
                          const Vector& variances, Index memory) {
  Vector overlap = Vector::Zero(memory), early(rows.back() - rows.front() + 1), late = early;
  const Index count = std::min(memory + 1, early.size());
  early.setZero(), late.setZero();
  for (Index c = 0; c < basis.cols(); ++c) {
    for (Index r = 0; r < basis.rows(); ++r) {
      late[rows[r] - rows.front()] = basis(r, c);
      early[rows[r] - rows.front()] = basis(r, c) * variances[r];
    }
    overlap.head(count - 1) += lagged_products(early, late, count).tail(count - 1);
  }
  return overlap;
}

PurgedUnit purge_unit(const UnitSystem& system, PooledTerms terms, UnitAdjustment& unit) {
  const Index k = system.regressors();
  Vector u = system.y;
  for (Index j = 0; j < k; ++j) u -= unit.slopes[j] * system.x[j];
  u = detrended(u, system.terms);
  const Vector du = differences(u);
  Design design(system.periods(), system.terms);
  for (const Vector& x : system.x) design.add(x);
  const Matrix levels = design.add(du).build();
  unit.rows = design.rows();
  const Index n = levels.rows();

  Basis basis(unit.rows, system.terms, 2 * k);
  Matrix own(n, system.terms + 2 * k);
  own.leftCols(system.terms + k) = levels.leftCols(system.terms + k);
  for (Index j = 0; j < k; ++j) {
    if (basis.add(own.col(system.terms + j))) continue;
    throw UnitFault{Cause::collinear, "is nearly collinear with the other regressors",
                    static_cast<int>(j) + 1};
  }
  for (Index j = 0; j < k && basis.size() + kFewestDegrees <= n; ++j) {
    auto changes = own.col(basis.size());
    for (Index r = 0; r < n; ++r) changes[r] = system.dx[j][unit.rows[r]];
    basis.add(changes, 1e-9 * changes.cwiseAbs().maxCoeff());
  }

  const double total = sum_of_squares(levels.col(levels.cols() - 1));
  const double rest = std::max(basis.purged(levels.rightCols(1)).squaredNorm(), 1e-12 * total);
  const double scale = std::sqrt(rest / (n - basis.size()));
  const Matrix z = pooled_regressors(system, u / scale, unit.rows, terms);
  PurgedUnit result{basis.purged(z), {}, {}, basis.columns()};
  const Matrix triangle = cross(result.basis, own.leftCols(basis.size()));
  const Matrix solved = triangle.triangularView<Eigen::Upper>().solve(result.basis.transpose());
  result.weights = scale * solved.middleRows(system.terms, k).transpose();
  result.x_coefficients = cross(result.weights, z);
  unit.leverage = result.basis.rowwise().squaredNorm();
  return result;
}

Vector residuals_at(const Matrix& purged, const Vector& coefficients) {
  const Index count = coefficients.size();
  return purged.col(count) - product(purged.leftCols(count), coefficients);
}

/// Taking out the own terms mixes later errors into each row, so the lags of u are correlated with
/// e. This is what that takes from each normal equation, as in Nickell (1981).
Vector lag_bias(const Vector& coefficients, int lags, const Vector& overlap) {
  Vector level = Vector::Zero(overlap.size()), change = level;  // after an error of one
  level[0] = change[0] = 1;
  for (Index t = 1; t < level.size(); ++t) {
    change[t] = coefficients[0] * level[t - 1];
    for (Index j = 1; j <= std::min<Index>(lags, t); ++j)
      change[t] += coefficients[j] * change[t - j];
    change[t] = std::clamp(change[t], -10.0, 10.0);
    level[t] = std::clamp(level[t - 1] + change[t], -10.0, 10.0);
  }
  Vector bias = Vector::Zero(coefficients.size());
  bias[0] = dot(level, overlap);
  for (Index j = 1; j <= std::min<Index>(lags, overlap.size()); ++j)
    bias[j] = dot(change.head(overlap.size() - j + 1), overlap.tail(overlap.size() - j + 1));
  return bias;
}

/// Solves the normal equations with their bias put back, for a speed of at most `slowest`. In a
/// short panel they may have no solution; the search then ends where they come closest, as Dhaene
/// and Jochmans (2016) propose.
Vector unbiased_coefficients(const Matrix& products, const Matrix& covariance, int lags,
                             const Vector& overlap, double slowest) {
  constexpr int kMostSteps = 200;
  const Index count = covariance.rows();
  const Vector plain = product(covariance, products.col(count).head(count));
  const double least = products(count, count) - dot(plain, products.col(count).head(count));
  const auto size_of = [&](const Vector& step) {  // what it adds to the least sum of squares
    return dot(step, product(products.topLeftCorner(count, count), step).col(0));
  };
  Vector coefficients = plain;
  double closest = HUGE_VAL;
  for (int step = 0; step < kMostSteps; ++step) {
    const double inflation =
        1 + std::min(size_of(coefficients - plain) / std::max(least, 1e-300), 1.0);
    Vector next = plain + inflation * product(covariance, lag_bias(coefficients, lags, overlap));
    if (next[0] > slowest) next += covariance.col(0) * ((slowest - next[0]) / covariance(0, 0));
    const double miss = size_of(next - coefficients);
    if (!(miss < closest)) break;
    closest = miss;
    coefficients = 0.5 * (coefficients + next);
  }
  coefficients[0] = std::min(coefficients[0], slowest);
  return coefficients;
}

/// Fixes at zero, the weakest first, the pooled terms that the data barely support: each would add
/// more noise than it removes bias. `covariance` becomes that of the rest.
void drop_weak_terms(Vector coefficients, Matrix& covariance, double variance) {
  constexpr double kWeakestRatio = 1.6;
  for (;;) {
    Index weakest = 0;
    double least = kWeakestRatio * kWeakestRatio * variance;
    for (Index j = 1; j < coefficients.size(); ++j) {
      if (!(coefficients[j] * coefficients[j] < least * covariance(j, j))) continue;
      least = coefficients[j] * coefficients[j] / covariance(j, j);
      weakest = j;
    }
    if (weakest == 0) return;
    const Vector along = covariance.col(weakest) / covariance(weakest, weakest);
    coefficients -= along * double{coefficients[weakest]};
    covariance -= product(along, covariance.row(weakest));
    covariance.row(weakest).setZero();
    covariance.col(weakest).setZero();
  }
}

}  // namespace

Adjustment fit_adjustment(const Sample& sample, const Options& options, const Grid& slopes,
                          const Execution& execution) {
  const Index units = sample.y.units(), periods = sample.y.periods(), k = slopes.cols;
  Adjustment fit{std::vector<UnitAdjustment>(units), {}, 0, 0};
  for (Index i = 0; i < units; ++i) fit.mean_rows += sample.y.coverage->count(i, 1);
  fit.mean_rows /= units;
  const PooledTerms terms = affordable_terms(k, units, fit.mean_rows);
  const Index count = terms.count(k), memory = std::min(periods, kLongestMemory);
  std::vector<PurgedUnit> each(units);
  for_each_unit(units, periods, execution, [&](Index i) {
    fit.units[i].slopes = Eigen::Map<const Vector>(slopes.row(i), k);
    each[i] = purge_unit(UnitSystem(sample, i, options.terms_of(i)), terms, fit.units[i]);
  });
  Matrix products = Matrix::Zero(count + 1, count + 1);
  for (const PurgedUnit& unit : each) products += gram(unit.purged);
  // A pooled term that the own terms span, like a lag of a dummy's change, is left at zero.
  products.diagonal().head(count).array() += 1e-9 * fit.mean_rows;
  fit.covariance = inverse(products.topLeftCorner(count, count));

  const Vector plain = product(fit.covariance, products.col(count).head(count));
  double free_rows = 0;
  for (const PurgedUnit& unit : each) free_rows += unit.basis.rows() - unit.basis.cols();
  const double dof_correction = free_rows / std::max(free_rows - count, 1.0);
  Vector overlap = Vector::Zero(memory);
  for (Index i = 0; i < units; ++i) {
    const Vector variances = dof_correction * residuals_at(each[i].purged, plain).array().square() /
                             (1 - fit.units[i].leverage.array()).max(kLeastFreedom);
    overlap += projection_overlap(each[i].basis, fit.units[i].rows, variances, memory);
  }
  const auto solution = [&] {
    return unbiased_coefficients(products, fit.covariance, terms.own_lags(), overlap,
                                 -kLeastReturns / fit.mean_rows);
  };
  const double least = products(count, count) - dot(plain, products.col(count).head(count));
  drop_weak_terms(solution(), fit.covariance, dof_correction * least / free_rows);
  const Vector coefficients = solution();
  fit.speed = coefficients[0];

  for (Index i = 0; i < units; ++i) {
    UnitAdjustment& unit = fit.units[i];
    const Vector gap = residuals_at(each[i].x_coefficients, coefficients) / -fit.speed;
    unit.slopes += gap;
    unit.influence = each[i].weights / -fit.speed;
    unit.response = each[i].x_coefficients.leftCols(count) / fit.speed;
    unit.response.col(0) -= gap / fit.speed;
    unit.residuals = std::sqrt(dof_correction) * residuals_at(each[i].purged, coefficients);
    unit.pooled = each[i].purged.leftCols(count);
    each[i] = {};
  }
  return fit;
}

}  // namespace panelroots
