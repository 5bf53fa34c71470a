#include "null/held.hpp"

#include <cmath>

namespace panelroots::fitted {

namespace {

/// The share of a part to subtract when `held` of it is held.
template <class Share>
auto taken(const Share& held) {
  return 1 - (1 - held.square()).sqrt();
}

/// Of `z`, whose first row is zero. Loadings are in its units.
Common principal_components(const Matrix& z, const Execution& execution) {
  const double n = static_cast<double>(z.rows() - 1), units = static_cast<double>(z.cols());
  const Index smaller = std::min(z.rows() - 1, z.cols());
  const Index most = std::min(std::clamp<Index>(smaller / 3, 1, kMostComponents), smaller - 1);
  Common common{Matrix(z.rows(), 0), Matrix(z.cols(), 0), Vector()};
  if (most < 1) return common;
  const Matrix products = smaller_gram(z, execution);
  const auto shares_of = [&](const Vector& variances) -> Vector {
    Vector shares(most);
    double rest = products.trace(), share = 1;
    for (Index k = 1; k <= most; ++k) {
      rest -= variances[k - 1];
      const double noise = std::max(rest, 1e-12 * products.trace()) / ((n - k) * (units - k));
      const double largest = noise * std::pow(std::sqrt(n) + std::sqrt(units), 2);
      shares[k - 1] = share = std::min(share, kComponentEvidence(variances[k - 1] / largest));
    }
    return shares.head((shares.array() > 0).count());
  };
  const Spectrum spectrum =
      leading_spectrum(products, most, [&](const Vector& v) { return shares_of(v).size(); });
  const Vector shares = shares_of(spectrum.values);
  const Index count = shares.size();
  if (count == 0) return common;
  const Matrix vectors = spectrum.vectors.leftCols(count);
  if (products.rows() == z.cols()) return {product(z, vectors), vectors, shares};
  return {vectors, cross(z, vectors), shares};
}

/// One over the volatility of the units around each period's mean, a period at a time as far as
/// there are units enough. Unweighted, the volatile periods of a wide panel would pass for
/// components.
Eigen::ArrayXd period_weights(Changes changes, const Vector& scales) {
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(changes.periods()), counts = sums;
  for (Index i = 0; i < changes.units(); ++i) {
    changes.values.col(i) *= scales[i] > 0 ? 1 / scales[i] : 0.0;
    changes.for_each_seen(i, [&](Index t) { sums[t] += changes.values(t, i), ++counts[t]; });
  }
  changes.values.array().colwise() -= (counts > 1).select(sums / counts, 0);
  return volatility(changes, 0).array().inverse();
}

/// A standard deviation that outliers do not inflate, and that runs of zeros do not shrink to zero.
double robust_deviation(std::vector<double>& sizes) {
  double sum = 0;
  for (double size : sizes) sum += size;
  const auto middle = sizes.begin() + sizes.size() / 2;
  std::nth_element(sizes.begin(), middle, sizes.end());
  return std::max(kDeviationPerMedian * *middle, kDeviationPerMean * sum / sizes.size());
}

/// Takes them out of one unit's `own` part. What no neighbour reverses is judged by itself.
void take_outliers(Vector& own, double deviation, Index unit, Outliers& found) {
  const auto take = [&](Index t, double size, double share, std::vector<Cell>& kind) {
    if (share == 0) return;
    found.held.push_back({t, unit, size * share});
    kind.push_back({t, unit, size * (1 - std::sqrt(1 - share * share))});
    own[t] -= kind.back().value;
  };
  for (Index t = 1; t < own.size(); ++t) {
    if (!(std::abs(own[t]) > kOutlierEvidence.from * deviation)) continue;
    const double share = kOutlierEvidence(std::abs(own[t]) / deviation);
    ++found.count;
    for (const Index s : {t + 1, t - 1}) {
      if (s == own.size() || own[s] * own[t] >= 0) continue;
      const double reversed = std::copysign(std::min(std::abs(own[s]), std::abs(own[t])), own[t]);
      const double paired = share * kReversalEvidence(reversed / own[t]);
      take(t, reversed, paired, found.strays), take(s, -reversed, paired, found.strays);
    }
    take(t, own[t], kOutlierEvidence(std::abs(own[t]) / deviation), found.shocks);
  }
}

}  // namespace

Matrix take_seasons(Changes& changes, int seasons) {
  if (seasons < 2 || seasons >= changes.periods()) return {};
  Matrix means = Matrix::Zero(seasons, changes.units());
  Eigen::ArrayXd ratios = Eigen::ArrayXd::Zero(changes.units());
  for (Index i = 0; i < changes.units(); ++i) {
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(seasons), counts = sums;
    changes.for_each_seen(
        i, [&](Index t) { sums[t % seasons] += changes.values(t, i), ++counts[t % seasons]; });
    const double present = static_cast<double>((counts > 0).count()),
                 freedom = counts.sum() - present;
    if (present < 2 || freedom < 3) continue;
    const Eigen::ArrayXd own = sums / counts.max(1.0);
    means.col(i) = (counts > 0).select(own - own.sum() / present, 0);
    double within = 0;
    changes.for_each_seen(
        i, [&](Index t) { within += std::pow(changes.values(t, i) - own[t % seasons], 2); });
    const double between = (counts * (own - sums.sum() / counts.sum()).square()).sum();
    // An F ratio, scaled to have a mean of one without seasons.
    if (between > 0)
      ratios[i] = between / (within + 1e-12 * between) * (freedom - 2) / (present - 1);
  }
  const double evidence = kSeasonEvidence(ratios.sum() / std::max<double>((ratios > 0).count(), 1));
  if (evidence == 0) return {};
  const Eigen::ArrayXd held = evidence * (1 - 1 / ratios.max(1.0)).sqrt(), gone = taken(held);
  for (Index i = 0; i < changes.units(); ++i) {
    for (Index t = 0; t < changes.periods(); ++t)
      changes.values(t, i) -= gone[i] * means(t % seasons, i);
  }
  return means * held.matrix().asDiagonal();
}

Matrix Common::held() const { return product(factors * shares.asDiagonal(), loadings.transpose()); }

void Common::take_from(Changes& changes) const {
  const Matrix gone = factors * taken(shares.array()).matrix().asDiagonal();
  for (Index i = 0; i < changes.units(); ++i)
    changes.values.col(i) -= gone.lazyProduct(loadings.row(i).transpose());
}

void take_cells(const std::vector<Cell>& cells, Changes& changes) {
  for (const Cell& cell : cells) changes.values(cell.period, cell.unit) -= cell.value;
}

Common find_common(const Changes& changes, Outliers& outliers, const Execution& execution) {
  const Index periods = changes.periods(), units = changes.units();
  // `z` has the changes less their outliers, and the common part where none was seen.
  Matrix z = Matrix::Zero(periods, units);
  Vector scales(units);
  for (Index i = 0; i < units; ++i) {
    changes.for_each_seen(i, [&](Index t) { z(t, i) = changes.values(t, i); });
    scales[i] = z.col(i).norm() / std::sqrt(std::max(changes.coverage->count(i, 1), 1));
  }
  const Eigen::ArrayXd calm = period_weights(changes, scales);
  const auto weigh = [&](Index i) {
    z.col(i).array() *= (scales[i] > 0 ? 1 / scales[i] : 0.0) * calm;
  };
  for (Index i = 0; i < units; ++i) weigh(i);
  Vector moved = Vector::Zero(units);
  Common common;
  const Index chunk = 1 + 8192 / periods;
  std::vector<Outliers> found;
  for (int pass = 0; pass < kComponentPasses; ++pass) {
    common = principal_components(z, execution);
    common.factors.array().colwise() /= calm;
    common.loadings = scales.asDiagonal() * common.loadings;
    const Matrix held = common.factors * common.shares.asDiagonal();
    found.assign(units / chunk + 1, {});
    parallel_for(units, chunk, execution, [&](Index first, Index last, int) {
      std::vector<double> sizes;
      Vector own, before;
      for (Index i = first; i < last; ++i) {
        before = z.col(i);
        z.col(i).setZero();
        for (Index k = 0; k < held.cols(); ++k) z.col(i) += common.loadings(i, k) * held.col(k);
        z(0, i) = 0;
        sizes.clear();
        own.setZero(periods);
        changes.for_each_seen(i, [&](Index t) {
          sizes.push_back(std::abs(own[t] = changes.values(t, i) - z(t, i)));
        });
        if (sizes.empty()) continue;  // its scale, and so its common part, is zero
        // What an exact fit leaves is rounding error, and has no outliers.
        const double deviation = std::max(robust_deviation(sizes), 1e-9 * scales[i]);
        take_outliers(own, deviation, i, found[first / chunk]);
        z.col(i) += own;
        scales[i] = std::sqrt((1 - kWholeVarianceShare) * own.squaredNorm() / sizes.size() +
                              kWholeVarianceShare * scales[i] * scales[i]);
        weigh(i);
        moved[i] = (z.col(i) - before).squaredNorm();
      }
    });
    if (moved.sum() < kSettled * z.squaredNorm()) break;
  }
  for (const Outliers& part : found) {
    outliers.count += part.count;
    for (const auto list : {&Outliers::held, &Outliers::strays, &Outliers::shocks})
      (outliers.*list).insert((outliers.*list).end(), (part.*list).begin(), (part.*list).end());
  }
  return common;
}

}  // namespace panelroots::fitted
