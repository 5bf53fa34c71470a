#include "estimation/pmg.hpp"

#include <Eigen/Cholesky>
#include <utility>

namespace panelroots {

namespace {

/// The likelihood at one theta, with the speeds and variances concentrated out. A search makes
/// hundreds of passes, so this is UnitCorrection for all units at once, a row a unit.
class PmgLikelihood {
 public:
  PmgLikelihood(const std::vector<CorrectionMoments>& units, Index k)
      : gradient(k),
        curvature(k, k),
        bound(k, k),
        products_(units.size(), (k + 2) * (k + 2)),
        xz_(units.size(), k),
        scores_(units.size(), k),
        rows_(units.size()) {
    for (Index i = 0; i < rows_.size(); ++i) {
      products_.row(i) = units[i].products.reshaped(), rows_[i] = units[i].rows;
      unadjusted_ += log_likelihood(units[i].products(k + 1, k + 1), rows_[i]);
    }
  }

  double at(const Vector& theta) {
    const Index k = theta.size();
    const auto g = [&](Index a, Index b) { return products_.col(a * (k + 2) + b); };
    zz_ = g(k, k), zd_ = g(k, k + 1);
    for (Index a = 0; a < k; ++a) {
      xz_.col(a) = g(a, k);
      for (Index b = 0; b < k; ++b) xz_.col(a) -= theta[b] * g(a, b);
      zz_ -= theta[a] * (g(a, k) + xz_.col(a)), zd_ -= theta[a] * g(a, k + 1);
    }
    speeds_ = zd_ / zz_, rss_ = g(k + 1, k + 1) - speeds_ * zd_, precisions_ = rows_ / rss_;
    for (Index a = 0; a < k; ++a) {
      scores_.col(a) = speeds_ * (speeds_ * xz_.col(a) - g(a, k + 1)) * precisions_;
      gradient[a] = scores_.col(a).sum();
      const auto mixed = [&](Index c) { return g(c, k + 1) - 2 * speeds_ * xz_.col(c); };
      for (Index b = 0; b <= a; ++b) {
        bound(a, b) = (speeds_.square() * precisions_ * g(a, b)).sum();
        curvature(a, b) = bound(a, b) - (mixed(a) / zz_ * mixed(b) * precisions_ +
                                         2 * scores_.col(a) * scores_.col(b) / rows_)
                                            .sum();
      }
    }
    rss_ = rss_.max(0.0) / g(k + 1, k + 1);
    double total = unadjusted_, shares = 1;  // units of one length share a logarithm
    for (Index i = 0; i < rows_.size(); ++i) {
      shares *= rss_[i];
      if (i + 1 == rows_.size() || rows_[i + 1] != rows_[i] || shares < 1e-200)
        total -= rows_[i] / 2 * std::log(std::exchange(shares, 1.0));
    }
    return total;
  }

  Vector gradient;
  /// Minus the Hessian, and the same with the speeds and variances held: lower triangles.
  Matrix curvature, bound;

 private:
  Eigen::ArrayXXd products_, xz_, scores_;
  Eigen::ArrayXd rows_, zz_, zd_, speeds_, rss_, precisions_;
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
