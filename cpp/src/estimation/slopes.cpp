#include "estimation/slopes.hpp"

#include "inference/replication.hpp"
#include "panelroots/unitroot.hpp"
#include "regression/correlation.hpp"

namespace panelroots {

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

Matrix PanelSlopes::spread() const {
  const double units = static_cast<double>(contributions.cols());
  return gram(contributions.transpose()) * (units / std::max(units - 1, 1.0));
}

Matrix pooled_inverse(const Matrix& information) {
  std::vector<Index> all;
  for (Index j = 0; j < information.cols(); ++j) {
    if (cholesky_factor(information.topLeftCorner(j + 1, j + 1)).size() == 0) {
      const UnitFault fault = collinear_regressors(static_cast<int>(j) + 1);
      throw DataError(fault.cause, fault.reason, fault.variable);
    }
    all.push_back(j);
  }
  return inverse_among(information, all);
}

Weights::Weights(const EstimationData& data, const std::vector<UnitDesign>& designs)
    : Weights(data.units(), data.regressors()) {
  if (!data.pooled) return;
  Matrix total = Matrix::Zero(data.regressors(), data.regressors());
  for (const UnitDesign& design : designs) total += design.information;
  const Matrix inverse = pooled_inverse(total);
  for (Index i = 0; i < data.units(); ++i) matrices_[i] = product(inverse, designs[i].information);
}

Matrix Weights::contributions(const std::vector<UnitSlopes>& units, const Vector& centre) const {
  Matrix gaps(centre.size(), units.size());
  for (Index i = 0; i < gaps.cols(); ++i)
    gaps.col(i) = matrices_[i].lazyProduct(units[i].slopes - centre);
  return gaps;
}

/// The variance is N times the median unit's, which one wild unit does not move.
PanelSlopes Weights::combine(const std::vector<UnitSlopes>& units) const {
  const Index k = matrices_[0].rows(), count = static_cast<Index>(units.size());
  PanelSlopes panel{Vector::Zero(k), {}, Vector(k)};
  Matrix variances(count, k);
  for (Index i = 0; i < count; ++i) panel.estimate += matrices_[i].lazyProduct(units[i].slopes);
  for (Index i = 0; i < count; ++i) {
    const Matrix& w = matrices_[i];
    variances.row(i) = w.lazyProduct(units[i].covariance).cwiseProduct(w).rowwise().sum();
  }
  panel.contributions = contributions(units, panel.estimate);
  for (Index j = 0; j < k; ++j) panel.variance[j] = count * median_of(variances.col(j));
  return panel;
}

Matrix Weights::covariance(const std::vector<UnitSlopes>& units) const {
  Matrix total = 0 * matrices_[0];
  for (std::size_t i = 0; i < units.size(); ++i)
    total += product(product(matrices_[i], units[i].covariance), matrices_[i].transpose());
  return total;
}

Estimate make_estimate(const EstimationData& data, const std::vector<UnitDesign>& designs,
                       const std::vector<UnitSlopes>& units, const Vector& params,
                       const Matrix& covariance, double degrees, const Matrix& residuals) {
  Estimate result;
  result.unit_params = result.unit_std_errors = Grid(data.units(), data.regressors(), kMissing);
  for (Index i = 0; i < data.units(); ++i) {
    for (const Index j : designs[i].varying) {
      result.unit_params(i, j) = units[i].slopes[j];
      result.unit_std_errors(i, j) = std::sqrt(units[i].covariance(j, j));
    }
    result.nobs.push_back(static_cast<double>(designs[i].size()));
  }
  for (Index j = 0; j < data.regressors(); ++j) {
    const double error = std::sqrt(covariance(j, j));
    if (!(error > 0) || !std::isfinite(error + params[j] / error))
      throw DataError("gives no finite standard error; look for units that repeat, or rescale");
    result.params.push_back(params[j]), result.std_errors.push_back(error);
    result.t_at_zero.push_back(params[j] / error), result.t_per_unit.push_back(1 / error);
    result.errors.push_back({0, error, degrees});
  }
  const Vector scales = covariance.diagonal().cwiseSqrt().cwiseInverse();
  const Matrix correlations = scales.asDiagonal() * covariance * scales.asDiagonal();
  result.lists.push_back(
      {"correlations", {correlations.data(), correlations.data() + correlations.size()}});
  result.residuals = to_grid(residuals);
  if (data.units() < 2) return result;
  result.details.emplace_back("cd", pair_sums(residuals, false, data.execution).cd());
  try {
    const Outcome outcome =
        cips(default_options("cips"))->evaluate(Sample(view_of(residuals)), {data.execution});
    result.details.emplace_back("cips", outcome.values[0]);
  } catch (const DataError&) {  // a short panel has its estimates all the same
  }
  return result;
}

std::pair<double, double> mean_and_error(const VectorRef& values) {
  const Eigen::ArrayXd v = values;
  const double n = static_cast<double>((v == v).count()), mean = v.isNaN().select(0, v).sum() / n;
  return {mean, std::sqrt(v.isNaN().select(0, v - mean).square().sum() / (n * (n - 1)))};
}

double median_of(Vector values) {
  double *const first = values.data(), *const middle = first + values.size() / 2;
  std::nth_element(first, middle, first + values.size());
  return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(first, middle)) / 2;
}

int cube_root_lags(const EstimationData& data) {
  return static_cast<int>(std::cbrt(data.sample().y.coverage->longest() + 0.5));
}

}  // namespace panelroots
