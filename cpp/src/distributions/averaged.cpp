// A distribution is a median, a variance and a shape, each from a polynomial in five variables that
// lie between 0 and 1 for every design. The shape is the log of the quantile function's slope, so
// quantiles cannot cross. validation/averaged_surfaces.py fits the coefficients, and must use the
// same functional form.
#include "distributions/averaged.hpp"

#include <algorithm>
#include <cmath>

#include "panel/trends.hpp"

namespace panelroots {

namespace {

constexpr int kMedianDegree = 4, kParityDegree = 2, kVarianceDegree = 2, kShapeDegree = 2;
constexpr int kShapePowers = 5;

constexpr int monomial_count(int variables, int degree) {
  return degree == 0 ? 1 : monomial_count(variables, degree - 1) * (variables + degree) / degree;
}

constexpr int kAveragedTerms = monomial_count(5, kMedianDegree) + monomial_count(5, kParityDegree) +
                               1 + 2 * monomial_count(5, kVarianceDegree) +
                               kShapePowers * monomial_count(6, kShapeDegree);

// clang-format off
/// [distribution][trend][coefficient, in the order of use]. CSB comes last, and has no entry for no trend.
constexpr double kAveraged[] = {
#include "distributions/tables/averaged.inc"
};
// clang-format on
static_assert(std::size(kAveraged) == (6 * kTrendKinds - 1) * kAveragedTerms);

/// Reads the coefficients of one distribution in turn.
class AveragedTerms {
 public:
  AveragedTerms(AveragedDistribution distribution, Trend trend) {
    const int entry = distribution == AveragedDistribution::csb ? std::max(entry_of(trend) - 1, 0)
                                                                : entry_of(trend);
    next_ = kAveraged + (kTrendKinds * static_cast<int>(distribution) + entry) * kAveragedTerms;
  }

  double coefficient() { return *next_++; }

  /// A term for each product of `degree` of the factors, of which the first is 1.
  double polynomial(const double* factors, int count, int degree) {
    if (degree == 0) return coefficient();
    double sum = 0;
    for (int i = 0; i < count; ++i)
      sum += factors[i] * polynomial(factors + i, count - i, degree - 1);
    return sum;
  }

 private:
  const double* next_;
};

}  // namespace

QuantileCurve averaged_curve(AveragedDistribution distribution, Trend trend,
                             const AveragedDesign& design) {
  const double k = design.regressors, rows = design.rows;
  const double free = design.degrees / rows, lag_share = (k + 2) * design.lags / rows;
  double x[7] = {1,         2 / design.units,     4 / (design.degrees + 1),
                 lag_share, 1 - free - lag_share, 4 / (k + 4)};
  AveragedTerms terms(distribution, trend);

  double median = terms.polynomial(x, 6, kMedianDegree);
  median += design.odd_lags * 10 / rows * terms.polynomial(x, 6, kParityDegree);
  median += std::log(free) * terms.coefficient();
  // A t-ratio falls with the root of the number of walks in its regression.
  if (distribution <= AveragedDistribution::truncated) median *= std::sqrt(1 + (k + 1) * free);

  // The units' own variance is averaged away. What they share through the averages stays, though
  // for CSB it fades with the length.
  x[1] = std::sqrt(x[1]);
  const double own = std::exp(terms.polynomial(x, 6, kVarianceDegree)) / design.units;
  double shared = std::exp(terms.polynomial(x, 6, kVarianceDegree));
  if (distribution == AveragedDistribution::csb)
    shared *= (k + 1) * std::pow((design.lags + 1) / rows, 2);
  const double scale = std::sqrt(own + shared);

  x[6] = shared / (own + shared);
  double shape[kShapePowers];
  for (double& coefficient : shape) coefficient = terms.polynomial(x, 7, kShapeDegree);

  std::array<double, QuantileCurve::kPoints> q{};
  for (int point = 1; point < QuantileCurve::kPoints; ++point) {
    const double z = -1 - (point - 0.5) * QuantileCurve::kStep / QuantileCurve::kFirstProbit;
    double log_slope = 0;
    for (int power = kShapePowers - 1; power >= 0; --power)
      log_slope = log_slope * z + shape[power];
    q[point] = q[point - 1] + scale * QuantileCurve::kStep * std::exp(log_slope);
  }
  const double shift = median - q[QuantileCurve::kPoints / 2];
  for (double& quantile : q) quantile += shift;
  return QuantileCurve(q);
}

}  // namespace panelroots
