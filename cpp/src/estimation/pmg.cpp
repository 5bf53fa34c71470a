#include "estimation/pmg.hpp"

#include <Eigen/Cholesky>
#include <utility>

namespace panelroots {

namespace {

/// The likelihood at one theta, with the speeds and variances concentrated out.
class PmgLikelihood {
 public:
  PmgLikelihood(const std::vector<CorrectionMoments>& units, Index k)
      : gradient(k), curvature(k, k), bound(k, k), units_(units), xz_(k), score_(k), mixed_(k) {
    for (const CorrectionMoments& unit : units)
      unadjusted_ += log_likelihood(unit.products(k + 1, k + 1), unit.rows);
  }

  /// The loops are plain, since a search makes hundreds of passes over small matrices.
  double at(const Vector& theta) {
    const Index k = theta.size();
    double total = unadjusted_, shares = 1;
    gradient.setZero(), curvature.setZero(), bound.setZero();
    for (const CorrectionMoments& unit : units_) {
      const Matrix& g = unit.products;
      double zz = g(k, k), zd = g(k, k + 1);
      for (Index a = 0; a < k; ++a) {
        xz_[a] = g(a, k);
        for (Index b = 0; b < k; ++b) xz_[a] -= g(a, b) * theta[b];
        zz -= theta[a] * (g(a, k) + xz_[a]), zd -= theta[a] * g(a, k + 1);
      }
      const double speed = zd / zz, rss = g(k + 1, k + 1) - speed * zd, precision = unit.rows / rss;
      shares *= std::max(rss, 0.0) / g(k + 1, k + 1);  // units of one length share a logarithm
      if (&unit == &units_.back() || (&unit)[1].rows != unit.rows || shares < 1e-200)
        total -= unit.rows / 2 * std::log(std::exchange(shares, 1.0));
      for (Index a = 0; a < k; ++a) {
        const double xe = g(a, k + 1) - speed * xz_[a];
        gradient[a] += score_[a] = -speed * xe * precision, mixed_[a] = xe - speed * xz_[a];
        for (Index b = 0; b <= a; ++b) {
          const double own = speed * speed * g(a, b) * precision;
          bound(a, b) += own;
          curvature(a, b) +=
              own - mixed_[a] / zz * mixed_[b] * precision - 2 * score_[a] * score_[b] / unit.rows;
        }
      }
    }
    return total;
  }

  Vector gradient;
  /// Minus the Hessian, and the same with the speeds and variances held: lower triangles.
  Matrix curvature, bound;

 private:
  const std::vector<CorrectionMoments>& units_;
  Vector xz_, score_, mixed_;
  double unadjusted_ = 0;  ///< the likelihood at speeds of zero
};

}  // namespace

UnitCorrection::UnitCorrection(const CorrectionMoments& unit, const Vector& theta) {
  const Index k = theta.size();
  const Matrix& g = unit.products;
  xz = g.col(k).head(k) - g.topLeftCorner(k, k).lazyProduct(theta);
  z_ss = g(k, k) - theta.dot(g.col(k).head(k) + xz);
  const double zd = g(k, k + 1) - theta.dot(g.col(k + 1).head(k));
  speed = zd / z_ss;
  rss = g(k + 1, k + 1) - speed * zd;
  xe = g.col(k + 1).head(k) - speed * xz;
}

Matrix UnitCorrection::information(const CorrectionMoments& unit) const {
  return speed * speed *
         (unit.products.topLeftCorner(xz.size(), xz.size()) -
          (xz / z_ss).lazyProduct(xz.transpose()));
}

double log_likelihood(double rss, double rows) {
  return -rows * (std::log(2 * kPi * rss / rows) + 1) / 2;
}

/// The paper's step never lowers the likelihood, but it can crawl. So Newton's is tried first where
/// the likelihood is concave, and elsewhere the paper's is doubled for as long as that helps.
std::vector<PmgPeak> pmg_peaks(const std::vector<CorrectionMoments>& units,
                               const std::vector<Vector>& starts) {
  constexpr int kMostSteps = 500;
  PmgLikelihood likelihood(units, starts[0].size());
  Eigen::LLT<Matrix> factor;
  std::vector<PmgPeak> peaks;
  for (Vector theta : starts) {
    double height = likelihood.at(theta), stretch = 1;
    bool known = false;
    for (int step = 0; step < kMostSteps && std::isfinite(height); ++step) {
      const Vector safe = factor.compute(likelihood.bound).solve(likelihood.gradient);
      const bool concave = factor.compute(likelihood.curvature).info() == Eigen::Success;
      const Vector bold =
          concave ? Vector(factor.solve(likelihood.gradient)) : Vector(stretch * safe);
      const double gain = bold.dot(likelihood.gradient);
      for (const PmgPeak& peak : peaks) {  // within a tenth of a standard error of it
        const Vector gap = theta + bold - peak.theta;
        known =
            known || (concave && gain < 1 &&
                      gap.dot(likelihood.curvature.selfadjointView<Eigen::Lower>() * gap) < 0.01);
      }
      if (known) break;
      const double reached = likelihood.at(theta + bold);
      const bool helps = reached >= height || gain < 1e-9;
      stretch = helps ? 2 * stretch : 1;
      theta += helps ? bold : safe;
      height = helps ? reached : likelihood.at(theta);
      if (!(gain > 1e-13)) break;
    }
    if (!known && std::isfinite(height)) peaks.push_back({theta, height});
  }
  std::stable_sort(peaks.begin(), peaks.end(), [](const PmgPeak& a, const PmgPeak& b) {
    return a.log_likelihood > b.log_likelihood;
  });
  return peaks;
}

}  // namespace panelroots
