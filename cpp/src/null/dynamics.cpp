#include "null/dynamics.hpp"

#include <cmath>
#include <map>

#include "linalg/sine_transform.hpp"
#include "panel/prepare.hpp"
#include "series/fault.hpp"
#include "series/rows.hpp"

namespace panelroots::fitted {

namespace {

constexpr Index kBlockValues = 1 << 14, kFewestSteps = 2;

/// Each step in the row of its later period, times that period's weight. Columns have length one,
/// or are zero. `own` gets each unit's first autocorrelation, corrected for a `centred` mean.
Matrix standardised(const Changes& changes, const Eigen::ArrayXd& weights, double centred,
                    Vector& own, const Execution& execution) {
  Matrix z(changes.periods(), changes.units());
  own.setConstant(z.cols(), kMissing);
  for_each_unit(z.cols(), z.rows(), execution, [&](Index i) {
    auto column = z.col(i).setZero();
    const int steps = changes.coverage->count(i) - 1;
    if (steps < kFewestSteps) return;
    double before = 0, products = 0;
    changes.for_each_step(i, [&](Index t, const Stretch& d) {
      const Index n = d.size();
      if (n == 0) return;
      column.segment(t, n) = d * weights.segment(t, n);
      products += before * column[t] + dot(column.segment(t, n - 1), column.segment(t + 1, n - 1));
      before = column[t + n - 1];
    });
    const double squares = sum_of_squares(column);
    if (!(squares > 0)) return;
    column *= 1 / std::sqrt(squares);
    own[i] = products / squares + centred / steps;
  });
  return z;
}

/// The design effect (Kish 1965): the mean over units of the sum of their squared correlations
/// with all units, less what chance would give to units with this first autocorrelation.
double design_effect(const Matrix& z, const Changes& changes, double centred,
                     double autocorrelation, const Execution& execution) {
  Vector shares = Vector::Zero(z.rows());
  double units = 0, own = 0;
  for (Index i = 0; i < z.cols(); ++i) {
    if (z.col(i).isZero(0)) continue;
    const double n = changes.coverage->count(i) - 1, share = 1 / std::sqrt(n * (n - centred));
    changes.for_each_step(
        i, [&](Index t, const Stretch& d) { shares.segment(t, d.size()).array() += share; });
    own += n * share * share, ++units;
  }
  const double squares = smaller_gram(z, execution).squaredNorm();
  return std::max(
      1.0, (squares - (shares.squaredNorm() - own) * (1 + 2 * autocorrelation * autocorrelation)) /
               std::max(units, 1.0));
}

/// Units with the same observed periods, a few at a time.
std::vector<Block> blocks_by_pattern(const Matrix& z, const Coverage& coverage) {
  std::map<std::vector<int>, std::size_t> open;
  std::vector<Block> blocks;
  std::vector<int> pattern;
  for (Index i = 0; i < z.cols(); ++i) {
    if (z.col(i).isZero(0)) continue;
    pattern.clear();
    for (const Run& run : coverage.runs(i)) pattern.insert(pattern.end(), {run.begin, run.end});
    std::size_t& place = open.try_emplace(pattern, blocks.size()).first->second;
    if (place < blocks.size() && Index(blocks[place].units.size()) >= 16 + kBlockValues / z.rows())
      place = blocks.size();
    if (place == blocks.size()) blocks.push_back({{}, coverage.count(i) - 1, {}, {}});
    blocks[place].units.push_back(i);
  }
  return blocks;
}

/// Closes up the gaps in the block's columns of `z`, and replaces them by their sine transforms.
/// Adds the transforms of what is integrated out.
void transform_block(Block& block, Matrix& z, const Changes& changes, const Eigen::ArrayXd& weights,
                     const DynamicsRequest& request, SineTransform& transform) {
  const Index count = static_cast<Index>(block.units.size()), n = block.length;
  std::vector<Index> seen;
  rows_of(*changes.coverage, block.units[0]).for_each_period([&](int t) { seen.push_back(t); });
  const Eigen::Map<Eigen::Array<Index, Eigen::Dynamic, 1>> earlier(&seen[0], n), later(&seen[1], n);
  const auto steps_of = [&](const Matrix& levels) {
    Matrix steps = levels(later, Eigen::all) - levels(earlier, Eigen::all);
    steps.array().colwise() *= weights(later).eval();
    for (Index c = 0; c < steps.cols(); ++c) steps.col(c).normalize();
    return steps;
  };
  Matrix steps(n, count + (request.centred > 0));
  for (Index u = 0; u < count; ++u) steps.col(u) = z.col(block.units[u])(later);
  if (request.centred > 0) steps.col(count) = steps_of(Vector::LinSpaced(z.rows(), 1, z.rows()));
  transform.apply(steps);
  for (Index u = 0; u < count; ++u) z.col(block.units[u]).head(n) = steps.col(u);
  if (request.centred > 0) block.drift = steps.col(count);
  for (Index u = 0; request.regressors && u < count; ++u)
    transform.apply(block.regressors.emplace_back(steps_of(request.regressors(block.units[u]))));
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
  const Eigen::ArrayXd weights = dynamics.volatility.array().pow(request.weighted ? -1.0 : 0.0);
  Vector own;
  Matrix z = standardised(changes, weights, request.centred, own, execution);
  const Shrunk shrunk = shrunk_autocorrelations(own, *changes.coverage, 0);
  const double dependence = design_effect(z, changes, request.centred, shrunk.mean, execution);
  dynamics.autocorrelation = request.units_differ ? shrunk.mean : 0;
  dynamics.deviations = (request.units_differ ? 1 : 0) * shrunk.deviations;

  std::vector<Block> blocks = blocks_by_pattern(z, *changes.coverage);
  std::vector<SineTransform> transforms(execution.threads);
  const bool differ = !dynamics.deviations.isZero(0);
  parallel_for(static_cast<Index>(blocks.size()), 1, execution, [&](Index b, Index, int worker) {
    transform_block(blocks[b], z, changes, weights, request, transforms[worker]);
    if (!differ) return;
    const Index n = blocks[b].length;
    const Eigen::ArrayXd cosines = unit_circle(n + 1, kPi / (n + 1)).real().tail(n);
    const Eigen::ArrayXd middle = FirstOrder(shrunk.mean, request.permanent).spectrum(cosines);
    for (const Index i : blocks[b].units) {
      const auto [ar, ma] = FirstOrder(shrunk.mean + dynamics.deviations[i], request.permanent);
      z.col(i).head(n).array() *=
          (middle * (1 + ar * ar - 2 * ar * cosines) / (1 + ma * ma + 2 * ma * cosines)).sqrt();
    }
  });

  double values = 0;
  for (const Block& block : blocks) values += 1.0 * block.length * block.units.size();
  dynamics.independent_units = values / static_cast<double>(changes.periods() - 1) / dependence;
  const bool tests_root = !request.units_differ && request.weighted;
  static_cast<Average&>(dynamics) = weigh_models(
      z, blocks, {request.permanent, request.centred, dependence, tests_root}, execution);
  return dynamics;
}

}  // namespace panelroots::fitted
