#include "null/likelihood.hpp"

#include <cmath>

#include "linalg/sine_transform.hpp"

namespace panelroots::fitted {

namespace {

using Eigen::ArrayXd, Eigen::ArrayXXd;
template <int kRows, int kCols>
using Table = Eigen::Array<double, kRows, kCols>;
using ByRoot = Table<kRoots, 1>;
using RootTable = Table<kRoots, Eigen::Dynamic>;

/// Sums over blocks are made in at most so many parts, whatever the number of threads.
constexpr Index kParts = 8;
constexpr Index kKnotPairs = kKnots * (kKnots + 1) / 2;

/// A frequency's place between two neighbours of a table, for linear interpolation.
struct Interpolant {
  Index below;
  double above;  ///< the weight of the upper neighbour

  /// Of a frequency, as a share of pi, among the tabulated ones.
  static Interpolant points(double share) {
    const Index below = std::min<Index>(static_cast<Index>(share * kIntervals), kIntervals - 1);
    return {below, share * kIntervals - static_cast<double>(below)};
  }

  template <class Table>
  auto read(const Table& table) const {
    return ((1 - above) * table.row(below) + above * table.row(below + 1)).eval();
  }
};

/// Spreads term(k) over the two columns that places[k] lies between. The places are in order.
template <int kRows, int kCols, class Term>
Table<kRows, kCols> binned(const std::vector<Interpolant>& places, Term term) {
  Table<kRows, kCols> sums = Table<kRows, kCols>::Zero();
  for (std::size_t k = 0; k < places.size();) {
    const Index below = places[k].below;
    Table<kRows, 1> whole = Table<kRows, 1>::Zero(), upper = whole;
    for (; k < places.size() && places[k].below == below; ++k) {
      const Table<kRows, 1> value = term(k);
      whole += value, upper += places[k].above * value;
    }
    sums.col(below) += whole - upper, sums.col(below + 1) += upper;
  }
  return sums;
}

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
    of_terms << roots, (1 - roots).square();
  }

  ByRoot roots = ByRoot::Ones();
  Eigen::Matrix<double, kRoots, 2> of_terms;  ///< weights of the two terms of BlockSums
  double knots[kKnots];                       ///< as shares of pi
};

/// What the likelihood needs of the data, each with a row for each root.
struct Sums {
  void operator+=(const Sums& other) {
    squares += other.squares, counts += other.counts, log_determinants += other.log_determinants;
    drift_shares += other.drift_shares, drift_products += other.drift_products;
    values += other.values, units += other.units;
  }

  Matrix squares;  ///< a row for each term of BlockSums, and a column for each tabulated frequency
  Eigen::RowVectorXd counts = Eigen::RowVectorXd::Zero(kPoints);
  ByRoot log_determinants = ByRoot::Zero();
  RootTable drift_shares = RootTable::Zero(kRoots, kKnots);  ///< of the information on a drift
  RootTable drift_products = RootTable::Zero(kRoots, kKnotPairs);
  double values = 0, units = 0;
};

/// Adds one block to the sums, with its units scaled by their innovations under an earlier average.
///
/// What a root does to the changes is undone by |1 - root L|^2 / |1 - L|^2, which is root plus
/// (1 - root)^2 / |1 - L|^2. So sums over frequencies need two terms, from which every root's
/// follow. The exact variances of a kept root have no such form, and take a term for each root.
template <int kTerms>
class BlockSums {
 public:
  BlockSums(const Block& block, const Grids& grids, const Average& earlier, double centred)
      : block_(block), grids_(grids), n_(block.length), centred_(centred), terms_(kTerms, n_) {
    const ArrayXd scales = 0.25 / unit_circle(n_ + 1, kPi / 2 / (n_ + 1)).imag().tail(n_).square();
    precision_.resize(n_), points_.resize(n_), knots_.resize(centred > 0 ? n_ : 0);
    const double spacing = 1 / (n_ + 1.0), *const knots = grids.knots;
    for (Index k = 0, knot = 0; k < n_; ++k) {
      const double share = (k + 1.0) * spacing;
      while (knot + 2 < kKnots && knots[knot + 1] <= share) ++knot;
      if (centred > 0) knots_[k] = {knot, (share - knots[knot]) / (knots[knot + 1] - knots[knot])};
      points_[k] = Interpolant::points(share);
      precision_[k] = -points_[k].read(earlier.log_spectrum)[0];
    }
    set_terms(scales);
    precision_ = (earlier.root + std::pow(1 - earlier.root, 2) * scales) * precision_.exp();
    if (centred > 0) drift_ = block.drift.array() / std::sqrt(inner(block.drift, block.drift));
  }

  void add_to(Sums& sums, const Matrix& transforms) {
    const Table<kRoots, kKnots> information = along_drift(drift_);
    information_ = information.rowwise().sum();
    periodogram_ = ArrayXd::Zero(n_);
    double units = 0;
    for (std::size_t u = 0; u < block_.units.size(); ++u) {
      x_ = transforms.col(block_.units[u]).head(n_);
      units += add_unit(u, sums);
    }
    const auto square = [&](Index k) { return terms_.col(k) * periodogram_[k]; };
    sums.squares += binned<kTerms, kPoints>(points_, square).matrix();
    sums.counts += binned<1, kPoints>(points_, [&](Index) { return Table<1, 1>(units); }).matrix();
    sums.log_determinants -= units * log_product_;
    sums.values += units * (static_cast<double>(n_) - centred_);
    sums.units += units;
    if (centred_ == 0) return;
    sums.log_determinants += units * centred_ * information_.log();
    sums.drift_shares += units * (information.colwise() / information_);
  }

 private:
  void set_terms(const ArrayXd& scales) {
    const ByRoot &roots = grids_.roots, remote = roots.pow(n_ + 1.0);
    if constexpr (kTerms < kRoots) {
      terms_.row(0).setOnes(), terms_.row(1) = scales;
      log_product_ =
          (roots < 1).select((1 - remote.square()) / (1 - roots.square()) / (n_ + 1.0), 1).log();
    } else {
      // A term's exact variance in so short a series (Sykulski et al. 2019). Its limit would make
      // the long-run variance too small by about 3 / n, and stationarity tests reject too often.
      const ByRoot ends = 4 * roots * (1 - roots) / ((n_ + 1.0) * (1 + roots));
      ByRoot product = ByRoot::Ones();
      for (Index k = 0; k < n_; ++k) {
        const ByRoot limit = roots + (1 - roots).square() * scales[k];
        product *= terms_.col(k) =
            limit.square() /
            (limit - ends * (scales[k] - 0.25) * (1 + (k % 2 ? -1.0 : 1.0) * remote));
        if (k % 16 == 15 || k == n_ - 1) log_product_ += product.log(), product.setOnes();
      }
    }
  }

  double inner(const ArrayXd& a, const ArrayXd& b) const { return (precision_ * a * b).sum(); }

  /// The products of `x` with the drift, for each root, gathered at the knots.
  Table<kRoots, kKnots> along_drift(const ArrayXd& x) const {
    const auto term = [&](Index k) { return terms_.col(k) * (drift_[k] * x[k]); };
    const Table<kTerms, kKnots> sums = binned<kTerms, kKnots>(knots_, term);
    if constexpr (kTerms == kRoots) return sums;
    return grids_.of_terms.lazyProduct(sums.matrix().template topRows<2>());
  }

  /// The slopes are those of the earlier average. Their error is put back as further series, one
  /// for each regressor, which makes a pass a step of the EM algorithm.
  bool add_unit(std::size_t u, Sums& sums) {
    std::vector<ArrayXd> basis;
    for (Index c = 0; !block_.regressors.empty() && c < block_.regressors[u].cols(); ++c) {
      ArrayXd z = block_.regressors[u].col(c);
      const double whole = inner(z, z);
      if (centred_ > 0) z -= centred_ * inner(z, drift_) * drift_;
      for (const ArrayXd& earlier : basis) z -= inner(z, earlier) * earlier;
      if (!(inner(z, z) > 1e-12 * whole)) continue;
      basis.push_back(z / std::sqrt(inner(z, z)));
      x_ -= inner(x_, basis.back()) * basis.back();
    }
    const double squares =
        inner(x_, x_) - (centred_ > 0 ? centred_ * std::pow(inner(x_, drift_), 2) : 0);
    const double freedom = static_cast<double>(n_) - centred_ - static_cast<double>(basis.size());
    if (!(squares > 1e-12 && freedom > 0)) return false;
    add_series(x_, freedom / squares, sums);
    for (const ArrayXd& z : basis) add_series(z, 1, sums);
    return true;
  }

  void add_series(const ArrayXd& x, double weight, Sums& sums) {
    periodogram_ += weight * x.square();
    if (centred_ == 0) return;
    const Table<kRoots, kKnots> along = along_drift(x);
    const ByRoot factor = weight / information_;
    // A series reaches no knot beyond the one after its highest frequency.
    for (Index g = 0, pair = 0; g <= knots_.back().below + 1; ++g) {
      const ByRoot scaled = along.col(g) * factor;
      for (Index h = 0; h <= g; ++h) sums.drift_products.col(pair++) += scaled * along.col(h);
    }
  }

  const Block& block_;
  const Grids& grids_;
  Index n_;
  double centred_;
  std::vector<Interpolant> points_, knots_;
  Table<kTerms, Eigen::Dynamic> terms_;
  ArrayXd precision_, drift_, periodogram_, x_;
  ByRoot information_, log_product_ = ByRoot::Zero();
};

template <int kTerms>
Sums sum_blocks(const Matrix& transforms, const std::vector<Block>& blocks, const Grids& grids,
                const Average& earlier, double centred, const Execution& execution) {
  const Index count = static_cast<Index>(blocks.size());
  std::vector<Sums> parts(std::min(count, kParts), {Matrix::Zero(kTerms, kPoints)});
  parallel_for(static_cast<Index>(parts.size()), 1, execution, [&](Index part, Index, int) {
    for (Index b = part; b < count; b += kParts)
      BlockSums<kTerms>(blocks[b], grids, earlier, centred).add_to(parts[part], transforms);
  });
  for (std::size_t part = 1; part < parts.size(); ++part) parts[0] += parts[part];
  return std::move(parts[0]);
}

/// Over the first `models` of the library.
Average average_of(const Sums& sums, const Grids& grids, const Weighing& weighing, Index models) {
  const Library& all = library();
  const auto log_spectra = all.log_spectra.leftCols(models);
  // These have a row for each model and a column for each root.
  ArrayXXd rss = cross(all.precisions.leftCols(models), sums.squares.transpose());
  if (rss.cols() < kRoots) rss = Matrix(rss.matrix().lazyProduct(grids.of_terms.transpose()));
  ArrayXXd deviance = sums.log_determinants.transpose().replicate(models, 1);
  deviance.colwise() += cross(log_spectra, sums.counts.transpose()).array().col(0);
  if (weighing.centred > 0) {
    Matrix knots(kKnots, models), pairs(kKnotPairs, models);
    for (Index g = 0; g < kKnots; ++g)
      knots.row(g) =
          Interpolant::points(std::min(grids.knots[g], 1.0)).read(all.precisions.leftCols(models));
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

Average weigh_models(const Matrix& transforms, const std::vector<Block>& blocks,
                     const Weighing& weighing, const Execution& execution) {
  Average average;
  average.families = Vector::Unit(kFamilies, kWhite);
  if (blocks.empty()) return average;
  Index longest = 0;
  for (const Block& block : blocks) longest = std::max(longest, block.length);
  const Grids grids(longest);

  // Slopes start from least squares on the levels. Those from changes are not consistent where the
  // errors share the regressors' shocks.
  const bool regressors = !blocks[0].regressors.empty();
  if (regressors) average.root = 0;
  for (int pass = regressors ? kRegressionPasses : kScalingPasses; pass >= 0; --pass) {
    const Sums sums = (weighing.keeps_root ? sum_blocks<kRoots>
                                           : sum_blocks<2>)(transforms, blocks, grids, average,
                                                            weighing.centred, execution);
    if (sums.units == 0) break;
    const Index models = pass > 0 ? library().first_order : library().log_spectra.cols();
    average = average_of(sums, grids, weighing, models);
  }
  return average;
}

}  // namespace panelroots::fitted
