#include "regression/factors.hpp"

#include <algorithm>
#include <cmath>

#include "panel/prepare.hpp"

namespace panelroots {

namespace {

/// Subspace iteration from `loadings`; empty if it does not settle soon, as with a weak factor.
Matrix iterated_loadings(const Matrix& x, Matrix loadings) {
  const Matrix by_period = x.transpose();
  for (double before = HUGE_VAL;;) {
    Matrix next = cross(x, cross(by_period, loadings));
    for (Index f = 0; f < next.cols(); ++f) {
      for (Index g = 0; g < f; ++g) next.col(f) -= dot(next.col(g), next.col(f)) * next.col(g);
      next.col(f).normalize();
    }
    const double moved = (next - product(loadings, cross(loadings, next))).norm();
    if (moved < 1e-5) return next;
    if (!(moved < 0.6 * before)) return {};
    before = moved, loadings = std::move(next);
  }
}

double factor_criterion(FactorCriterion criterion, double n, double t, int k, double residual,
                        double least_residual) {
  using C = FactorCriterion;
  if (criterion == C::bic3)
    return residual + k * least_residual * (n + t - k) * std::log(n * t) / (n * t);
  const double share = (n + t) / (n * t), smaller = std::min(n, t);
  const double penalties[] = {-share * std::log(share), share * std::log(smaller),
                              std::log(smaller) / smaller};
  const double penalty = k * penalties[static_cast<int>(criterion) % 3];
  return criterion < C::pc1 ? std::log(residual) + penalty : residual + least_residual * penalty;
}

/// ln V(k - 1) / V(k), where V is the variance that k factors leave. So that no factor can win, Ahn
/// and Horenstein (2013) put a mock eigenvalue V(0) / ln(rank) before the first.
double growth(const std::vector<double>& residual, int k) {
  return std::log(k > 0 ? residual[k - 1] / residual[k] : 1 + 1 / std::log(residual.size()));
}

}  // namespace

Matrix panel_differences(const MatrixRef& levels, bool centre) {
  const Index n = levels.rows() - 1;
  Matrix d = levels.bottomRows(n) - levels.topRows(n);
  for (Index i = 0; centre && i < d.cols(); ++i) d.col(i).array() -= d.col(i).mean();
  return d;
}

Matrix principal_loadings(const Matrix& x, Index count, const Execution& execution,
                          const Matrix* near) {
  if (Matrix found = near ? iterated_loadings(x, *near) : Matrix(); found.size() > 0) return found;
  const double scale = x.cwiseAbs().maxCoeff();
  const Spectrum spectrum = leading_spectrum(smaller_gram(x, execution) / (scale * scale), count);
  if (!(spectrum.values[count - 1] > 1e-13 * spectrum.values[0])) {
    throw DataError(Cause::too_many_factors,
                    "has fewer than " + std::to_string(count) + " independent components");
  }
  Matrix loadings = x.cols() <= x.rows() ? spectrum.vectors : cross(x, spectrum.vectors);
  for (Index f = 0; f < count; ++f) {
    loadings.col(f) /= std::copysign(loadings.col(f).norm(), loadings.col(f).sum());
  }
  return loadings;
}

FactorChoice choose_factors(const Matrix& levels, const Factors& factors,
                            const Execution& execution) {
  if (factors.max_count < 0) throw OptionError("Factors::max_count", "must not be negative");
  Matrix x = panel_differences(levels, true);
  const double n = static_cast<double>(x.cols()), t = static_cast<double>(x.rows());
  for (Index i = 0; factors.standardize && i < x.cols(); ++i) {
    x.col(i) *= std::sqrt(t - 1) / x.col(i).norm();
  }
  const Vector values = symmetric_spectrum(smaller_gram(x, execution), false).values / (n * t);
  std::vector<double> residual{values.sum()};  // left by 0, 1, ... factors, while anything is
  for (Index k = 1; k < values.size(); ++k) {
    const double rest = values.tail(values.size() - k).sum();
    if (!(rest > 1e-12 * residual[0])) break;
    residual.push_back(rest);
  }
  const bool by_ratio = factors.criterion == FactorCriterion::gr;
  const int rank = static_cast<int>(residual.size());
  if (by_ratio && rank < 3) {
    throw DataError(Cause::too_few_units,
                    "has fewer than 3 independent series, too few to count factors");
  }
  // The smallest eigenvalues fall steeply even in noise, so their ratios are not tried.
  const int most = std::min(factors.max_count, by_ratio ? rank / 2 : rank - 1);
  FactorChoice choice{0, {}, {}};
  for (int k = 0; k <= most; ++k) {
    choice.criterion.push_back(
        by_ratio ? growth(residual, k) / growth(residual, k + 1)
                 : factor_criterion(factors.criterion, n, t, k, residual[k], residual[most]));
    choice.variance_share.push_back(1 - residual[k] / residual[0]);
    const double gain = choice.criterion[k] - choice.criterion[choice.count];
    if (by_ratio ? gain > 0 : gain < 0) choice.count = k;
  }
  return choice;
}

}  // namespace panelroots
