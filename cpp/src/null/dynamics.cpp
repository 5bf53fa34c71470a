#include "null/dynamics.hpp"

#include <cmath>
#include <map>

#include "linalg/sine_transform.hpp"
#include "panel/prepare.hpp"

namespace panelroots::fitted {

namespace {

constexpr Index kBlockValues = 1 << 14, kFewestSteps = 2;

/// Each step in the row of its later period, over that period's volatility. Columns have length
/// one, or are zero.
Matrix standardised(const Changes& changes, const Vector& scales) {
  Matrix z = Matrix::Zero(changes.periods(), changes.units());
  for (Index i = 0; i < z.cols(); ++i) {
    if (changes.coverage->count(i) <= kFewestSteps) continue;
    changes.for_each_step(i, [&](Index t, double step) { z(t, i) = step / scales[t]; });
    z.col(i).normalize();
  }
  return z;
}

/// The design effect (Kish 1965): the mean over units of the sum of their squared correlations
/// with all units, less what chance would give to units with this first autocorrelation.
double dependence_of(const Matrix& z, const Changes& changes, double centred,
                     double autocorrelation, const Execution& execution) {
  Vector shares = Vector::Zero(z.rows());
  double units = 0, own = 0;
  for (Index i = 0; i < z.cols(); ++i) {
    if (z.col(i).isZero(0)) continue;
    const double n = changes.coverage->count(i) - 1, share = 1 / std::sqrt(n * (n - centred));
    changes.for_each_step(i, [&](Index t, double) { shares[t] += share; });
    own += n * share * share, ++units;
  }
  const double squares = smaller_gram(z, execution).squaredNorm();
  return std::max(
      1.0, (squares - (shares.squaredNorm() - own) * (1 + 2 * autocorrelation * autocorrelation)) /
               std::max(units, 1.0));
}

/// Units with the same observed periods, a few at a time.
std::vector<std::vector<Index>> alike_units(const Matrix& z, const Coverage& coverage) {
  std::map<std::vector<int>, std::size_t> open;
  std::vector<std::vector<Index>> groups;
  std::vector<int> pattern;
  for (Index i = 0; i < z.cols(); ++i) {
    if (z.col(i).isZero(0)) continue;
    pattern.clear();
    for (const Run& run : coverage.runs(i)) pattern.insert(pattern.end(), {run.begin, run.end});
    std::size_t& place = open.try_emplace(pattern, groups.size()).first->second;
    if (place < groups.size() && Index(groups[place].size()) >= 16 + kBlockValues / z.rows())
      place = groups.size();
    if (place == groups.size()) groups.emplace_back();
    groups[place].push_back(i);
  }
  return groups;
}

/// The units' standardised steps with their gaps closed up, not yet transformed.
Block gathered(const std::vector<Index>& units, const Changes& changes, const Vector& scales,
               const DynamicsRequest& request) {
  std::vector<Index> later, earlier{whole_span(*changes.coverage, units[0]).begin};
  changes.for_each_step(units[0], [&](Index t, double) { later.push_back(t); });
  earlier.insert(earlier.end(), later.begin(), later.end() - 1);
  const Eigen::ArrayXd calm = scales(later).array().inverse();
  const auto standard = [&](Matrix steps) {
    steps.array().colwise() *= calm;
    for (Index c = 0; c < steps.cols(); ++c) steps.col(c).normalize();
    return steps;
  };
  const auto steps_of = [&](const Matrix& levels) {
    return standard(levels(later, Eigen::all) - levels(earlier, Eigen::all));
  };
  Matrix steps(later.size(), units.size());
  double* next = steps.data();
  for (const Index i : units) changes.for_each_step(i, [&](Index, double step) { *next++ = step; });
  Block block{
      standard(std::move(steps)), steps_of(Vector::LinSpaced(scales.size(), 1, scales.size())), {}};
  for (std::size_t u = 0; request.regressors && u < units.size(); ++u)
    block.regressors.push_back(steps_of(request.regressors(units[u])));
  return block;
}

}  // namespace

Shrunk shrunk_autocorrelations(const Vector& estimates, const Coverage& coverage, double extra) {
  const auto known = !estimates.array().isNaN();
  const double count = std::max<double>(known.count(), 1),
               mean = known.select(estimates, 0).sum() / count;
  Vector variances(estimates.size());
  for (Index i = 0; i < variances.size(); ++i) {
    const double n = std::max(coverage.count(i) - 1, 1);
    variances[i] = (mean < 0 ? 1 - 3 * mean * mean + 4 * std::pow(mean, 4) : 1 - mean * mean) / n +
                   extra / (n * n);
  }
  return {estimates, variances};
}

Dynamics fit_dynamics(const Changes& changes, const DynamicsRequest& request,
                      const Execution& execution) {
  Dynamics dynamics;
  dynamics.volatility = volatility(changes);
  const Vector scales = request.weighted ? dynamics.volatility : Vector::Ones(changes.periods());
  Matrix z = standardised(changes, scales);
  Vector own = Vector::Constant(changes.units(), kMissing);
  for (Index i = 0; i < z.cols(); ++i) {
    if (z.col(i).isZero(0)) continue;
    double before = 0, products = request.centred / (changes.coverage->count(i) - 1);
    changes.for_each_step(i,
                          [&](Index t, double) { products += before * z(t, i), before = z(t, i); });
    own[i] = products;
  }
  const Shrunk shrunk = shrunk_autocorrelations(own, *changes.coverage, 0);
  const double dependence = dependence_of(z, changes, request.centred, shrunk.mean, execution);
  const std::vector<std::vector<Index>> groups = alike_units(z, *changes.coverage);
  z = Matrix();

  dynamics.autocorrelation = request.tilted ? shrunk.mean : 0;
  dynamics.deviations = (request.tilted ? 1 : 0) * shrunk.deviations;
  const Index count = static_cast<Index>(groups.size());
  std::vector<Block> blocks(count);
  std::vector<SineTransform> transforms(execution.threads);
  parallel_for(count, 1, execution, [&](Index b, Index, int worker) {
    Block& block = blocks[b] = gathered(groups[b], changes, scales, request);
    transforms[worker].apply(block.steps);
    transforms[worker].apply(block.drift);
    for (Matrix& regressors : block.regressors) transforms[worker].apply(regressors);
    if (dynamics.deviations.isZero(0)) return;
    const double n = static_cast<double>(block.steps.rows());
    const Eigen::ArrayXd cosines =
        (Eigen::ArrayXd::LinSpaced(block.steps.rows(), 1, n) * kPi / (n + 1)).cos();
    const auto spectrum = [&](double deviation) {
      return FirstOrder(dynamics.autocorrelation + deviation, request.permanent).spectrum(cosines);
    };
    const Eigen::ArrayXd middle = spectrum(0);
    for (Index u = 0; u < block.steps.cols(); ++u)
      block.steps.col(u).array() *= (middle / spectrum(dynamics.deviations[groups[b][u]])).sqrt();
  });

  double values = 0;
  for (const Block& block : blocks) values += static_cast<double>(block.steps.size());
  dynamics.independent_units = values / static_cast<double>(changes.periods() - 1) / dependence;
  const bool tests_root = !request.tilted && request.weighted;
  static_cast<Average&>(dynamics) =
      weigh_models(blocks, {request.permanent, request.centred, dependence, tests_root}, execution);
  return dynamics;
}

}  // namespace panelroots::fitted
