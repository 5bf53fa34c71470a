#include "null/likelihood.hpp"

#include <cmath>

namespace panelroots::fitted {

namespace {

using Eigen::ArrayXd, Eigen::ArrayXXd;
using ByRoot = Eigen::Array<double, kRoots, 1>;
using RootTable = Eigen::Array<double, kRoots, Eigen::Dynamic>;

/// Sums over blocks are made in at most so many parts, whatever the number of threads.
constexpr Index kParts = 8;
constexpr Index kKnotPairs = kKnots * (kKnots + 1) / 2;

/// A frequency's place between two neighbours of a table, for linear interpolation.
struct Between {
  Index below;
  double above;  ///< the weight of the upper neighbour

  /// Of a frequency, as a share of pi, among the tabulated ones.
  static Between points(double share) {
    const Index below = std::min<Index>(static_cast<Index>(share * kIntervals), kIntervals - 1);
    return {below, share * kIntervals - static_cast<double>(below)};
  }

  template <class Table>
  auto read(const Table& table) const {
    return ((1 - above) * table.row(below) + above * table.row(below + 1)).eval();
  }
  template <class Table, class Value>
  void add(Table& table, const Value& value) const {
    table.col(below) += (1 - above) * value;
    table.col(below + 1) += above * value;
  }
};

/// What depends on the number of steps in the longest unit.
struct Grids {
  explicit Grids(Index longest) {
    const double n = static_cast<double>(longest);
    for (Index r = 1; r < kRoots; ++r)
      roots[r] -= std::pow(kNearestRoot / n, 1 - (r - 1.0) / (kRoots - 2));
    for (Index g = 0, k = 0; g < kKnots; ++g) {
      k = std::max<Index>(k + 1, std::lround(std::pow(n, g / (kKnots - 1.0))));
      knots[g] = static_cast<double>(k) / (n + 1);
    }
  }

  ByRoot roots = ByRoot::Ones();
  double knots[kKnots];  ///< as shares of pi
};

/// What the likelihood needs of the data, each with a row for each root.
struct Sums {
  void operator+=(const Sums& other) {
    squares += other.squares, counts += other.counts, log_determinants += other.log_determinants;
    drift_shares += other.drift_shares, drift_products += other.drift_products;
    values += other.values, units += other.units;
  }

  RootTable squares = RootTable::Zero(kRoots, kPoints);
  Eigen::RowVectorXd counts = Eigen::RowVectorXd::Zero(kPoints);
  ByRoot log_determinants = ByRoot::Zero();
  RootTable drift_shares = RootTable::Zero(kRoots, kKnots);  ///< of the information on a drift
  RootTable drift_products = RootTable::Zero(kRoots, kKnotPairs);
  double values = 0, units = 0;
};

/// Adds one block to the sums, with its units scaled by their innovations under an earlier average.
class BlockSums {
 public:
  BlockSums(const Block& block, const Grids& grids, const Average& earlier,
            const Weighing& weighing)
      : block_(block),
        n_(block.steps.rows()),
        centred_(weighing.centred),
        whitening_(kRoots, n_),
        precision_(n_) {
    const ByRoot& roots = grids.roots;
    const ByRoot remote = roots.pow(static_cast<double>(n_ + 1));
    for (Index k = 0, knot = 0; k < n_; ++k) {
      const double share = static_cast<double>(k + 1) / static_cast<double>(n_ + 1);
      const double sine = std::sin(kPi * share / 2), *const knots = grids.knots;
      while (knot + 2 < kKnots && knots[knot + 1] <= share) ++knot;
      knots_.push_back({knot, (share - knots[knot]) / (knots[knot + 1] - knots[knot])});
      points_.push_back(Between::points(share));
      // |1 - root L|^2 / |1 - L|^2, which undoes what a root does to the changes.
      const double scale = 1 / (4 * sine * sine);
      whitening_.col(k) = roots + (1 - roots).square() * scale;
      if (weighing.keeps_root) {
        // A term's exact variance in so short a series (Sykulski et al. 2019). Its limit would make
        // the long-run variance too small by about 3 / n, and stationarity tests reject too often.
        whitening_.col(k) /= 1 - 4 * roots * (1 - roots) * (1 - sine * sine) * scale *
                                     (1 + (k % 2 ? -1 : 1) * remote) /
                                     ((n_ + 1.0) * (1 + roots) * whitening_.col(k));
      }
      precision_[k] = (earlier.root + std::pow(1 - earlier.root, 2) * scale) *
                      std::exp(-points_[k].read(earlier.log_spectrum)[0]);
    }
    drift_ = block.drift.array() / std::sqrt(inner(block.drift, block.drift));
  }

  void add_to(Sums& sums) {
    RootTable information = RootTable::Zero(kRoots, kKnots);
    for (Index k = 0; k < n_; ++k)
      knots_[k].add(information, whitening_.col(k) * drift_[k] * drift_[k]);
    information_ = information.rowwise().sum();
    periodogram_ = ArrayXd::Zero(n_);
    double units = 0;
    for (Index i = 0; i < block_.steps.cols(); ++i) units += add_unit(i, sums);

    ByRoot product = ByRoot::Ones(), logs = centred_ * information_.log();
    for (Index k = 0; k < n_; ++k) {
      points_[k].add(sums.squares, whitening_.col(k) * periodogram_[k]);
      points_[k].add(sums.counts, Eigen::Matrix<double, 1, 1>(units));
      product *= whitening_.col(k);
      if (k % 16 == 15 || k == n_ - 1) logs -= product.log(), product.setOnes();
    }
    sums.log_determinants += units * logs;
    sums.drift_shares += units * (information.colwise() / information_);
    sums.values += units * (static_cast<double>(n_) - centred_);
    sums.units += units;
  }

 private:
  double inner(const ArrayXd& a, const ArrayXd& b) const { return (precision_ * a * b).sum(); }

  /// The slopes are those of the earlier average. Their error is put back as further series, one
  /// for each regressor, which makes a pass a step of the EM algorithm.
  bool add_unit(Index i, Sums& sums) {
    ArrayXd x = block_.steps.col(i);
    std::vector<ArrayXd> basis;
    for (Index c = 0; !block_.regressors.empty() && c < block_.regressors[i].cols(); ++c) {
      ArrayXd z = block_.regressors[i].col(c);
      const double whole = inner(z, z);
      z -= centred_ * inner(z, drift_) * drift_;
      for (const ArrayXd& earlier : basis) z -= inner(z, earlier) * earlier;
      if (!(inner(z, z) > 1e-12 * whole)) continue;
      basis.push_back(z / std::sqrt(inner(z, z)));
      x -= inner(x, basis.back()) * basis.back();
    }
    const double squares = inner(x, x) - centred_ * std::pow(inner(x, drift_), 2);
    const double freedom = static_cast<double>(n_) - centred_ - static_cast<double>(basis.size());
    if (!(squares > 1e-12 && freedom > 0)) return false;
    add_series(x * std::sqrt(freedom / squares), sums);
    for (const ArrayXd& z : basis) add_series(z, sums);
    return true;
  }

  void add_series(const ArrayXd& x, Sums& sums) {
    periodogram_ += x.square();
    if (centred_ == 0) return;
    Eigen::Array<double, kRoots, kKnots> along = decltype(along)::Zero();
    for (Index k = 0; k < n_; ++k) knots_[k].add(along, whitening_.col(k) * (drift_[k] * x[k]));
    for (Index g = 0, pair = 0; g < kKnots; ++g) {
      const ByRoot scaled = along.col(g) / information_;
      for (Index h = 0; h <= g; ++h) sums.drift_products.col(pair++) += scaled * along.col(h);
    }
  }

  const Block& block_;
  Index n_;
  double centred_;
  std::vector<Between> points_, knots_;
  RootTable whitening_;
  ArrayXd precision_, drift_, periodogram_;
  ByRoot information_;
};

Sums sum_blocks(const std::vector<Block>& blocks, const Grids& grids, const Average& earlier,
                const Weighing& weighing, const Execution& execution) {
  const Index count = static_cast<Index>(blocks.size());
  std::vector<Sums> parts(std::min(count, kParts));
  parallel_for(static_cast<Index>(parts.size()), 1, execution, [&](Index part, Index, int) {
    for (Index b = part; b < count; b += kParts)
      BlockSums(blocks[b], grids, earlier, weighing).add_to(parts[part]);
  });
  for (std::size_t part = 1; part < parts.size(); ++part) parts[0] += parts[part];
  return std::move(parts[0]);
}

/// Over the first `models` of the library.
Average average_of(const Sums& sums, const Grids& grids, const Weighing& weighing, Index models) {
  const Library& all = library();
  const auto log_spectra = all.log_spectra.leftCols(models);
  // These have a row for each model and a column for each root.
  ArrayXXd rss = cross(all.precisions.leftCols(models), sums.squares.matrix().transpose());
  ArrayXXd deviance = sums.log_determinants.transpose().replicate(models, 1);
  deviance.colwise() += cross(log_spectra, sums.counts.transpose()).array().col(0);
  if (weighing.centred > 0) {
    Matrix knots(kKnots, models), pairs(kKnotPairs, models);
    for (Index g = 0; g < kKnots; ++g)
      knots.row(g) =
          Between::points(std::min(grids.knots[g], 1.0)).read(all.precisions.leftCols(models));
    for (Index m = 0; m < models; ++m) {
      for (Index g = 0, pair = 0; g < kKnots; ++g) {
        for (Index h = 0; h <= g; ++h)
          pairs(pair++, m) = (h < g ? 2 : 1) * knots(g, m) * knots(h, m);
      }
    }
    const ArrayXXd information =
        product(knots.transpose(), sums.drift_shares.matrix().transpose() / sums.units);
    const Matrix explained = cross(pairs, sums.drift_products.matrix().transpose());
    rss = (rss - weighing.centred * explained.array() / information).max(1e-3 * rss);
    deviance += weighing.centred * sums.units * information.log();
  }
  ArrayXXd scores = (deviance + sums.values * rss.log()) / (-2 * weighing.dependence);
  scores.colwise() += all.log_priors(weighing.permanent).head(models).array();
  scores.col(0) += std::log(kUnitRootPrior / (1 - kUnitRootPrior) * (kRoots - 1));
  Matrix weights = (scores - scores.maxCoeff()).max(-200.0).exp();
  weights /= weights.sum();
  const Vector of_models = weights.rowwise().sum();
  Average average{product(log_spectra, of_models),
                  weights.colwise().sum().dot(grids.roots.matrix()), Vector::Zero(kFamilies)};
  for (Index m = 0; m < models; ++m) average.families[all.families[m]] += of_models[m];
  return average;
}

}  // namespace

Average weigh_models(const std::vector<Block>& blocks, const Weighing& weighing,
                     const Execution& execution) {
  Average average;
  average.families = Vector::Unit(kFamilies, kWhite);
  if (blocks.empty()) return average;
  Index longest = 0;
  for (const Block& block : blocks) longest = std::max(longest, block.steps.rows());
  const Grids grids(longest);

  // Slopes start from least squares on the levels. Those from changes are not consistent where the
  // errors share the regressors' shocks.
  const bool regressors = !blocks[0].regressors.empty();
  if (regressors) average.root = 0;
  for (int pass = regressors ? kRegressionPasses : kScalingPasses; pass >= 0; --pass) {
    const Sums sums = sum_blocks(blocks, grids, average, weighing, execution);
    if (sums.units == 0) break;
    const Index models = pass > 0 ? library().first_order : library().log_spectra.cols();
    average = average_of(sums, grids, weighing, models);
  }
  return average;
}

}  // namespace panelroots::fitted
