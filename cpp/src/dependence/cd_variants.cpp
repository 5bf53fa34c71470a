#include "dependence/cd_variants.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/random.hpp"
#include "regression/correlation.hpp"
#include "regression/factors.hpp"
#include "regression/series.hpp"

namespace panelroots {

namespace {

void subtract_period_means(Matrix& residuals, const Vector& weights) {
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(residuals.rows()), totals = sums;
  for (Index i = 0; i < residuals.cols(); ++i) {
    const auto e = residuals.col(i).array();
    sums += (e == e).select(weights[i] * e, 0), totals += weights[i] * (e == e).cast<double>();
  }
  residuals.colwise() -= (totals > 0).select(sums / totals, 0).matrix();
}

/// Less its mean, and zero where it is missing.
void centre_into(Vector& out, const VectorRef& e) {
  const auto seen = e.array() == e.array();
  out = seen.select(e.array() - seen.select(e, 0).sum() / static_cast<double>(seen.count()), 0);
}

}  // namespace

Vector random_signs(const Matrix& residuals, std::uint64_t seed) {
  std::vector<std::pair<double, Index>> by_kurtosis(residuals.cols());
  Vector e, signs(residuals.cols());
  for (Index i = 0; i < residuals.cols(); ++i) {
    centre_into(e, residuals.col(i));
    const double squares = sum_of_squares(e), count = observed_count(residuals.col(i));
    by_kurtosis[i] = {squares > 0 ? count * (e.array().square() / squares).square().sum() : 0, i};
  }
  std::sort(by_kurtosis.begin(), by_kurtosis.end());
  Random random(seed, Purpose::fit);
  for (const auto& entry : by_kurtosis) signs[entry.second] = random.bits() >> 63 ? 1 : -1;
  return signs;
}

double weighted_cd(const Matrix& residuals, const Vector& signs) {
  Vector e, sum = Vector::Zero(residuals.rows());
  Eigen::ArrayXd members = sum;
  double squares = 0;
  for (Index i = 0; i < residuals.cols(); ++i) {
    centre_into(e, residuals.col(i));
    sum += signs[i] * e, squares += sum_of_squares(e);
    members += (residuals.col(i).array() == residuals.col(i).array()).cast<double>();
  }
  const double products = (sum_of_squares(sum) - squares) / 2;
  return products / (squares / members.sum()) / std::sqrt((members * (members - 1)).sum() / 2);
}

Components::Components(const Matrix& residuals, int count, bool standardise,
                       const Execution& execution) {
  std::vector<Index> complete;
  for (Index t = 0; t < residuals.rows(); ++t) {
    if (!residuals.row(t).hasNaN()) complete.push_back(t);
  }
  rest = residuals(complete, Eigen::all);
  if (count + 2 > std::min(rest.cols(), rest.rows() - 1)) {
    throw DataError(Cause::too_many_factors,
                    "has too few units or periods for correlations "
                    "beyond " +
                        std::to_string(count) + " factor(s)");
  }
  rest.rowwise() -= rest.colwise().mean().eval();
  if (standardise) rest.colwise().normalize();
  loadings = count > 0 ? principal_loadings(rest, count, execution) : Matrix(rest.cols(), 0);
  common = count > 0 ? product(product(rest, loadings), loadings.transpose()) : Matrix(0 * rest);
  rest -= common;
  for_each_unit(rest.cols(), rest.rows(), execution, [&](Index i) {
    if (!(sum_of_squares(rest.col(i)) > 1e-18 * sum_of_squares(common.col(i))))
      throw UnitFault{Cause::too_many_factors, "is fitted exactly by the common factors"};
  });
}

double Components::cd_star(const Execution& execution) const {
  // With orthonormal loadings, the paper's means over units become sums.
  const Vector deviations = rest.colwise().norm();
  const Vector along = loadings * (loadings.transpose() * deviations.cwiseInverse());
  const double h = (1 - deviations.cwiseProduct(along).array()).square().mean();
  return (pair_sums(rest, false, execution).cd() + std::sqrt(rest.rows() / 2.0) * (1 - h)) / h;
}

Matrix Components::with_noise(const Matrix& noise) const {
  Matrix panel = common;
  for (Index i = 0; i < panel.cols(); ++i) {
    const Vector own = zero_filled(detrended(noise.col(i).tail(panel.rows()), 1));
    // The rest lost to the components a share of its variance that is the unit's leverage.
    const double kept = 1 - loadings.row(i).squaredNorm();
    panel.col(i) += rest.col(i).norm() / std::sqrt(kept) / own.norm() * own;
  }
  return panel;
}

Matrix without_period_means(Matrix residuals) {
  for (Index i = 0; i < residuals.cols(); ++i) residuals.col(i) = detrended(residuals.col(i), 1);
  subtract_period_means(residuals, Vector::Ones(residuals.cols()));
  return residuals;
}

Matrix precisely_centred(Matrix demeaned) {
  Vector precisions(demeaned.cols());
  for (Index i = 0; i < demeaned.cols(); ++i)
    precisions[i] = observed_count(demeaned.col(i)) / sum_of_squares(zero_filled(demeaned.col(i)));
  subtract_period_means(demeaned, precisions);
  return demeaned;
}

}  // namespace panelroots
