#include "estimation/slope_errors.hpp"

#include <algorithm>
#include <cmath>

#include "estimation/adjustment.hpp"

namespace panelroots {

namespace {

/// Errors count as stationary if their speed of adjustment times the unit's length is at least
/// this.
constexpr double kFewestReturns = 3;

/// An estimated variance, and half the sampling variance of that estimate. Satterthwaite's degrees
/// of freedom are the square of the first over the second.
struct VariancePart {
  double value = 0, uncertainty = 0;
};

/// Shrinks a positive estimate towards zero, as the positive-part James-Stein rule does. So an
/// excess that chance explains adds little to the errors of independent and alike units.
double shrunk_excess(double excess, double sampling_variance) {
  return excess > 0 ? std::max(excess - sampling_variance / excess, 0.0) : 0.0;
}

/// One less the leverage: the share of an error's variance that is left in its residual.
double residual_share(const UnitAdjustment& unit, Index row) {
  return std::max(1 - unit.leverage[row], kLeastFreedom);
}

/// Adds the variance of the sum of influence times error, as if the errors were independent.
void add_own_variance(VariancePart& part, const UnitAdjustment& unit, const VectorRef& influence) {
  for (Index r = 0; r < influence.size(); ++r) {
    const double score = influence[r] * unit.residuals[r];
    const double square = score * score / residual_share(unit, r);
    part.value += square;
    part.uncertainty += square * square / 3;
  }
}

/// The covariances between units of such sums, from their totals by period.
class PeriodScores {
 public:
  explicit PeriodScores(Index periods) : sums_(Vector::Zero(periods)), squares_(sums_) {}

  void add(const UnitAdjustment& unit, const VectorRef& influence) {
    for (Index r = 0; r < influence.size(); ++r) {
      const double score = influence[r] * unit.residuals[r] / residual_share(unit, r);
      sums_[unit.rows[r]] += score;
      squares_[unit.rows[r]] += score * score;
      own_ += score * score * residual_share(unit, r);
      fourths_ += score * score * score * score;
    }
  }

  /// Relative to the units' own variances. What units share may outlast the pooled dynamics, so it
  /// is recoloured by the autocorrelation of the totals.
  VariancePart shared() const {
    const double total = sum_of_squares(sums_);
    const double chance = 2 * (sum_of_squares(squares_) - fourths_);
    const double cross = shrunk_excess(total - squares_.sum(), chance) / own_;
    if (!(cross > 1e-12)) return {};
    const Index n = sums_.size() - 1;
    const double periods = 3 * total * total / sums_.array().square().square().sum();
    const double found = dot(sums_.head(n), sums_.tail(n)) / total;
    const double unbiased = found + (1 + 3 * found) / periods;
    const double root = std::min(shrunk_excess(unbiased, 0.1 / periods), 0.9);
    const double value = cross * (1 + root) / (1 - root);
    return {value, value * value * (1 + 2 * root / (1 - root * root)) / periods};
  }

 private:
  Vector sums_, squares_;
  double own_ = 0, fourths_ = 0;
};

/// The part of the spread of the units' slopes that their errors do not explain: slopes that truly
/// differ, or dynamics that do.
std::vector<VariancePart> unexplained_spread(const Adjustment& fit,
                                             const std::vector<Matrix>& weights,
                                             const Vector& centre, Index periods) {
  const Index k = centre.size(), units = static_cast<Index>(weights.size());
  const auto scores_of = [&](const UnitAdjustment& unit) {
    Matrix scores = Matrix::Zero(periods, k);
    for (Index r = 0; r < unit.residuals.size(); ++r) {
      const double error = unit.residuals[r] / std::sqrt(residual_share(unit, r));
      scores.row(unit.rows[r]) = unit.influence.row(r) * error;
    }
    return scores;
  };
  Matrix common = Matrix::Zero(periods, k);
  for (Index i = 0; i < units; ++i)
    common += product(scores_of(fit.units[i]), weights[i].transpose());
  Vector found = Vector::Zero(k), expected = found, concentration = found;
  for (Index i = 0; i < units; ++i) {
    const Vector apart = product(weights[i], fit.units[i].slopes - centre);
    const Matrix noise = product(scores_of(fit.units[i]) - common, weights[i].transpose());
    for (Index j = 0; j < k; ++j) {
      const double share = weights[i](j, j), freedom = std::max(1 - share, kLeastFreedom);
      found[j] += apart[j] * apart[j] / freedom;
      expected[j] += sum_of_squares(noise.col(j)) / freedom;
      concentration[j] += share * share;
    }
  }
  std::vector<VariancePart> parts(k);
  for (Index j = 0; units > 1 && j < k; ++j) {
    const double degrees = std::max(1 / concentration[j] - 1, 1.0);
    const double excess =
        shrunk_excess(found[j] - expected[j], expected[j] * expected[j] / degrees);
    parts[j] = {excess, excess * found[j] / degrees};
  }
  return parts;
}

/// Measures each slope in its papers' standard error, so that fourth powers stay in range.
void standardise(Adjustment& fit, std::vector<Matrix>& weights, const Vector& scales) {
  const auto shrink = scales.cwiseInverse().asDiagonal();
  for (UnitAdjustment& unit : fit.units) {
    unit.slopes = shrink * unit.slopes;
    unit.influence = unit.influence * shrink;
    unit.response = shrink * unit.response;
  }
  for (Matrix& weight : weights) weight = shrink * weight * scales.asDiagonal();
}

}  // namespace

double SlopeError::pvalue(double distance) const {
  const double far = std::abs(distance);
  const double p =
      student_cdf((bias - far) / noise, degrees) + student_cdf((-bias - far) / noise, degrees);
  return std::clamp(p, 1e-300, 1.0);
}

double SlopeError::half_width(double coverage) const {
  if (!(coverage > 0 && coverage < 1)) throw OptionError("coverage", "must lie in (0, 1)");
  double low = 0, high = std::abs(bias) + noise;
  for (int step = 0; step < 200 && pvalue(high) > 1 - coverage; ++step) high *= 2;
  for (int step = 0; step < 60; ++step) {
    const double middle = 0.5 * (low + high);
    (pvalue(middle) > 1 - coverage ? low : high) = middle;
  }
  return high;
}

double SlopeError::std_error() const { return half_width(0.95) / normal_quantile(0.975); }

void add_slope_errors(Estimate& estimate, const Sample& sample, const Options& options,
                      std::vector<Matrix> weights, const Execution& execution) {
  const Index units = sample.y.units(), periods = sample.y.periods();
  const Index k = estimate.unit_params.cols;
  Adjustment fit = fit_adjustment(sample, options, estimate.unit_params, execution);
  const Vector scales = Eigen::Map<const Vector>(estimate.std_errors.data(), k);
  standardise(fit, weights, scales);

  Vector corrected = Vector::Zero(k);
  Matrix response = Matrix::Zero(k, fit.covariance.cols());
  for (Index i = 0; i < units; ++i) {
    corrected += product(weights[i], fit.units[i].slopes);
    response += product(weights[i], fit.units[i].response);
  }
  // An error moves the slopes through its own unit, and through the pooled coefficients.
  const Matrix through_pooled = product(fit.covariance, response.transpose());
  std::vector<VariancePart> own(k);
  std::vector<PeriodScores> scores(k, PeriodScores(periods));
  VariancePart speed;
  for (Index i = 0; i < units; ++i) {
    const UnitAdjustment& unit = fit.units[i];
    const Matrix direct = product(unit.influence, weights[i].transpose());
    const Matrix whole = direct + product(unit.pooled, through_pooled);
    for (Index j = 0; j < k; ++j) {
      add_own_variance(own[j], unit, whole.col(j));
      // The pooled part has a mean in each period, which would pass for a covariance between units.
      scores[j].add(unit, direct.col(j));
    }
    add_own_variance(speed, unit, product(unit.pooled, fit.covariance.col(0)).col(0));
  }

  // Variances go as one over the squared speed, whose own error therefore costs degrees of freedom.
  // The speed is kept away from zero, which bounds that cost.
  const double speed_uncertainty = std::min(2 * speed.value / (fit.speed * fit.speed), 0.2);
  const std::vector<VariancePart> spread = unexplained_spread(fit, weights, corrected, periods);
  bool sound = true;
  for (Index j = 0; j < k; ++j) {
    const VariancePart shared = scores[j].shared();
    const double in_time = own[j].value * (1 + shared.value), variance = in_time + spread[j].value;
    const double uncertainty = own[j].uncertainty +
                               shared.uncertainty * own[j].value * own[j].value +
                               spread[j].uncertainty + speed_uncertainty * in_time * in_time;
    const double degrees =
        std::clamp(variance * variance / uncertainty, 2.0, 1e6);  // Satterthwaite
    const SlopeError error{estimate.params[j] - corrected[j] * scales[j],
                           std::sqrt(variance) * scales[j], degrees};
    const bool usable = error.noise > 0 && std::isfinite(error.bias + error.noise + degrees);
    estimate.errors.push_back(usable ? error : SlopeError{0, scales[j], 1e6});
    sound = sound && usable;
  }
  if (!sound) {
    estimate.cautions.push_back(
        "The regression leaves too little error to model, so the standard errors are the papers' "
        "and may be far too small. Look for a unit whose y is computed from its x.");
  } else if (-fit.speed * fit.mean_rows < kFewestReturns) {
    estimate.cautions.push_back(
        "The errors barely return to zero within the sample, so y and x may not be cointegrated, "
        "and the slopes and their intervals may then mean nothing. " +
        std::string(estimate.unit_params.rows < 3
                        ? "Test with johansen_fisher."
                        : "Test with pedroni; if a common trend is missing from x, use cce."));
  }
}

}  // namespace panelroots
