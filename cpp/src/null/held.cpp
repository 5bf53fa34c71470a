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
  if (products.rows() < z.cols()) return {vectors, cross(z, vectors), shares};
  Matrix factors(z.rows(), count);
  for (Index k = 0; k < count; ++k) factors.col(k).noalias() = z * vectors.col(k);
  return {factors, vectors, shares};
}

/// One over the volatility of the units around each period's mean, a period at a time as far as
/// there are units enough. Unweighted, the volatile periods of a wide panel would pass for
/// components. Overwrites `changes`.
Eigen::ArrayXd period_weights(Changes& changes, const Vector& scales) {
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(changes.periods()), counts = sums;
  for (Index i = 0; i < changes.units(); ++i) {
    changes.values.col(i) *= scales[i] > 0 ? 1 / scales[i] : 0.0;
    changes.for_each_seen(i, [&](Index t, const Stretch& d) {
      sums.segment(t, d.size()) += d, counts.segment(t, d.size()) += 1;
    });
  }
  changes.values.array().colwise() -= (counts > 1).select(sums / counts, 0).eval();
  return volatility(changes, 0).array().inverse();
}

/// A standard deviation that outliers do not inflate, and that runs of zeros do not shrink to zero.
/// Infinite if a count shows that no size can be an outlier, which spares finding the median.
double robust_deviation(Eigen::Ref<Eigen::ArrayXd> sizes) {
  const double needed = sizes.maxCoeff() / kOutlierEvidence.from / kDeviationPerMedian;
  if ((sizes < needed).count() <= sizes.size() / 2) return HUGE_VAL;
  double* const middle = sizes.data() + sizes.size() / 2;
  std::nth_element(sizes.data(), middle, sizes.data() + sizes.size());
  return std::max(kDeviationPerMedian * *middle, kDeviationPerMean * sizes.mean());
}

/// From one unit's `own` changes. What a neighbour reverses is additive, and the rest innovational.
void remove_outliers(Vector& own, double deviation, Index unit, Outliers& found) {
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
      take(t, reversed, paired, found.additive), take(s, -reversed, paired, found.additive);
    }
    take(t, own[t], kOutlierEvidence(std::abs(own[t]) / deviation), found.innovational);
  }
}

}  // namespace

Matrix remove_seasons(Changes& changes, int seasons) {
  if (seasons < 2 || seasons >= changes.periods()) return {};
  Matrix means = Matrix::Zero(seasons, changes.units());
  Eigen::ArrayXd ratios = Eigen::ArrayXd::Zero(changes.units());
  for (Index i = 0; i < changes.units(); ++i) {
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(seasons), counts = sums;
    const auto for_each_change = [&](auto body) {
      changes.for_each_seen(i, [&](Index t, const Stretch& d) {
        for (Index k = 0, s = t % seasons; k < d.size(); ++k, s = s + 1 < seasons ? s + 1 : 0)
          body(s, d[k]);
      });
    };
    for_each_change([&](Index season, double d) { sums[season] += d, ++counts[season]; });
    const double present = static_cast<double>((counts > 0).count()),
                 freedom = counts.sum() - present;
    if (present < 2 || freedom < 3) continue;
    const Eigen::ArrayXd own = sums / counts.max(1.0);
    means.col(i) = (counts > 0).select(own - own.sum() / present, 0);
    double within = 0;
    for_each_change([&](Index season, double d) { within += std::pow(d - own[season], 2); });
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

void Common::remove_from(Changes& changes) const {
  const Matrix gone = factors * taken(shares.array()).matrix().asDiagonal();
  changes.values.noalias() -= gone.lazyProduct(loadings.transpose());
}

void subtract_cells(const std::vector<Cell>& cells, Changes& changes) {
  for (const Cell& cell : cells) changes.values(cell.period, cell.unit) -= cell.value;
}

Common find_common(const Changes& changes, Outliers& outliers, const Execution& execution) {
  const Index periods = changes.periods(), units = changes.units();
  Vector scales = Vector::Zero(units);
  for (Index i = 0; i < units; ++i) {
    changes.for_each_seen(i, [&](Index, const Stretch& d) { scales[i] += d.square().sum(); });
    scales[i] = std::sqrt(scales[i] / std::max(changes.coverage->count(i, 1), 1));
  }
  Changes scratch = changes;
  const Eigen::ArrayXd row_weights = period_weights(scratch, scales);
  // `z` has the changes less their outliers, and the common part where none was seen.
  Matrix& z = scratch.values;
  const auto weigh = [&](Index i) {
    z.col(i).array() *= (scales[i] > 0 ? 1 / scales[i] : 0.0) * row_weights;
  };
  for (Index i = 0; i < units; ++i) {
    z.col(i).setZero();
    changes.for_each_seen(i, [&](Index t, const Stretch& d) { z.col(i).segment(t, d.size()) = d; });
    weigh(i);
  }
  Vector moved = Vector::Zero(units);
  Common common;
  const Index chunk = 1 + 8192 / periods;
  std::vector<Outliers> found;
  for (int pass = 0; pass < kComponentPasses; ++pass) {
    common = principal_components(z, execution);
    common.factors.array().colwise() /= row_weights;
    common.loadings = scales.asDiagonal() * common.loadings;
    const Matrix held = common.factors * common.shares.asDiagonal();
    found.assign(units / chunk + 1, {});
    parallel_for(units, chunk, execution, [&](Index first, Index last, int) {
      Eigen::ArrayXd sizes(periods);
      Vector own, before;
      for (Index i = first; i < last; ++i) {
        before = z.col(i);
        z.col(i).setZero();
        for (Index k = 0; k < held.cols(); ++k) z.col(i) += common.loadings(i, k) * held.col(k);
        z(0, i) = 0;
        Index seen = 0;
        own.setZero(periods);
        changes.for_each_seen(i, [&](Index t, const Stretch& d) {
          own.segment(t, d.size()) = d.matrix() - z.col(i).segment(t, d.size());
          sizes.segment(seen, d.size()) = own.segment(t, d.size()).cwiseAbs();
          seen += d.size();
        });
        if (seen == 0) continue;  // its scale, and so its common part, is zero
        // What an exact fit leaves is rounding error, and has no outliers.
        const double deviation = std::max(robust_deviation(sizes.head(seen)), 1e-9 * scales[i]);
        if (deviation < HUGE_VAL) remove_outliers(own, deviation, i, found[first / chunk]);
        z.col(i) += own;
        scales[i] = std::sqrt((1 - kWholeVarianceShare) * own.squaredNorm() / seen +
                              kWholeVarianceShare * scales[i] * scales[i]);
        weigh(i);
        moved[i] = (z.col(i) - before).squaredNorm();
      }
    });
    if (moved.sum() < kSettled * z.squaredNorm()) break;
  }
  for (const Outliers& part : found) {
    outliers.count += part.count;
    for (const auto list : {&Outliers::held, &Outliers::additive, &Outliers::innovational})
      (outliers.*list).insert((outliers.*list).end(), (part.*list).begin(), (part.*list).end());
  }
  return common;
}

}  // namespace panelroots::fitted
