#include "regression/correlation.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "panel/prepare.hpp"
#include "regression/series.hpp"

namespace panelroots {

namespace {

constexpr Index kFewestShared = 3;
constexpr double kFlatShare = 1e-12;  // a series this close to constant has no correlation

/// Some neighbouring units, prepared so that their sums over any periods are quick to get. This
/// serves panels with many patterns of missing values.
struct UnitBlock {
  UnitBlock(const MatrixRef& values, Index first_unit, Index units)
      : first(first_unit),
        filled(values.rows(), units),
        sums(2 * (values.rows() + 1), units),
        runs(units) {
    for (Index i = 0; i < units; ++i) {
      const Vector centred = detrended(values.col(first + i), 1);
      for (Index t = 0; t < values.rows(); ++t) {
        filled(t, i) = std::isnan(centred[t]) ? 0 : centred[t];
        if (std::isnan(centred[t])) continue;
        if (t == 0 || std::isnan(centred[t - 1]))
          runs[i].push_back({static_cast<int>(t), static_cast<int>(t)});
        ++runs[i].back().end;
      }
      filled.col(i).normalize();
      double* sum = &sums(0, i);
      sum[0] = sum[1] = 0;
      for (Index t = 0; t < values.rows(); ++t, sum += 2) {
        sum[2] = sum[0] + filled(t, i);
        sum[3] = sum[1] + filled(t, i) * filled(t, i);
      }
    }
  }

  Index first;
  Matrix filled;  ///< centred, of length 1, and 0 where missing
  Matrix sums;    ///< of the values and of their squares before each period, interleaved
  std::vector<std::vector<Run>> runs;
};

/// Calls use(i, j, sums) for each pair of a unit i of `a` and an earlier unit j of `b`.
template <class Use>
void for_pairs(const UnitBlock& a, const UnitBlock& b, const Execution& execution, Use use) {
  Matrix products(b.filled.cols(), a.filled.cols());
  parallel_for(products.cols(), 64, execution, [&](Index first, Index last, int) {
    const Index earlier = std::min(products.rows(), a.first + last - b.first);
    products.block(0, first, earlier, last - first) =
        cross(b.filled.leftCols(earlier), a.filled.middleCols(first, last - first));
  });
  for (Index i = 0; i < products.cols(); ++i) {
    for (Index j = 0; j < std::min(products.rows(), a.first + i - b.first); ++j) {
      const double *x = &a.sums(0, i), *y = &b.sums(0, j);
      double n = 0, sx = 0, sy = 0, xx = 0, yy = 0;
      auto p = a.runs[i].begin(), q = b.runs[j].begin();
      while (p != a.runs[i].end() && q != b.runs[j].end()) {
        const int from = 2 * std::max(p->begin, q->begin),
                  to = std::max(from, 2 * std::min(p->end, q->end));
        n += (to - from) / 2;
        sx += x[to] - x[from], xx += x[to + 1] - x[from + 1];
        sy += y[to] - y[from], yy += y[to + 1] - y[from + 1];
        const bool first_ends = p->end < q->end;
        p += first_ends, q += !first_ends;
      }
      xx = n * xx - sx * sx, yy = n * yy - sy * sy;
      if (n < kFewestShared || !(std::min(xx, yy) > kFlatShare * n)) continue;
      const double r = (n * products(j, i) - sx * sy) / std::sqrt(xx * yy);
      use(a.first + i, b.first + j, PairSums{1, r, std::sqrt(n) * r, n * r * r});
    }
  }
}

/// Units with one pattern of missing values.
struct PatternGroup {
  std::string observed;  ///< 1 or 0 for each period
  std::vector<Index> units;
};

/// A group's units over some periods, centred and scaled to length 1, so that products of
/// columns are correlations.
class Standardised {
 public:
  Standardised(const MatrixRef& values, const PatternGroup& group,
               const std::vector<Index>& periods)
      : values_(values), units_(group.units), periods_(periods) {}

  Index size() const { return static_cast<Index>(units_.size()); }

  /// Calls use(slab) on a few hundred units at a time; adds their sum and count to the members.
  template <class Use>
  void for_slabs(Index width, const Execution& execution, Use use) {
    const Index n = static_cast<Index>(periods_.size());
    sum = Vector::Zero(n);
    count = 0;
    for (Index first = 0; first < size(); first += width) {
      if (execution.monitor) execution.monitor->poll();
      Matrix slab(n, std::min(width, size() - first));
      for (Index c = 0; c < slab.cols(); ++c) {
        auto z = slab.col(c);
        const double* source = values_.col(units_[first + c]).data();
        if (periods_.back() - periods_[0] < n)
          z = Eigen::Map<const Vector>(source + periods_[0], n).array() - source[periods_[0]];
        else
          for (Index r = 0; r < n; ++r) z[r] = source[periods_[r]] - source[periods_[0]];
        z.array() -= z.mean();
        const double squares = sum_of_squares(z);
        z *= squares > 0 ? 1 / std::sqrt(squares) : 0.0;
        count += squares > 0;
        sum += z;
      }
      use(slab);
    }
  }

  Vector sum;
  double count = 0;

 private:
  const MatrixRef& values_;
  const std::vector<Index>& units_;
  const std::vector<Index>& periods_;
};

/// Products of columns, summed over rows, as strips that run from the diagonal to the right.
class UpperProducts {
 public:
  explicit UpperProducts(Index columns) {
    for (Index first = 0; first < columns; first += kStrip)
      strips_.push_back(Matrix::Zero(std::min(kStrip, columns - first), columns - first));
  }

  template <class Source>
  void add(const Source& a, const Execution& execution) {
    const Execution team = a.size() * a.cols() > 20'000'000 ? execution : execution.serial();
    for (Index first = 0; first < a.rows(); first += kRows) {
      // A copy whose columns begin on cache lines is read more than twice as fast.
      const Index rows = std::min(kRows, a.rows() - first), padded = (rows + 7) / 8 * 8;
      lines_.resize(padded / 8 * a.cols());
      Eigen::Map<Matrix> slab(reinterpret_cast<double*>(lines_.data()), padded, a.cols());
      slab.topRows(rows) = a.middleRows(first, rows);
      slab.bottomRows(padded - rows).setZero();
      parallel_for(static_cast<Index>(strips_.size()), 1, team, [&](Index k, Index, int) {
        const auto rest = slab.rightCols(strips_[k].cols());
        strips_[k] += cross(rest.leftCols(strips_[k].rows()), rest);
      });
    }
  }

  /// The sum over all entries of the two whole matrices of their product.
  double inner(const UpperProducts& other) const {
    double sum = 0;
    for (std::size_t k = 0; k < strips_.size(); ++k) {
      const auto part = [&](const Matrix& strip, Index columns) {
        return Eigen::Map<const Vector>(strip.data(), strip.rows() * columns);
      };
      const Matrix &a = strips_[k], &b = other.strips_[k];
      sum +=
          2 * dot(part(a, a.cols()), part(b, a.cols())) - dot(part(a, a.rows()), part(b, a.rows()));
    }
    return sum;
  }

  /// This many rows of a strip's own columns stay in cache while the others pass.
  static constexpr Index kRows = 504, kStrip = 64;

 private:
  struct alignas(64) Line {
    double values[8];
  };
  std::vector<Matrix> strips_;
  std::vector<Line> lines_;
};

PairSums between_groups(const MatrixRef& values, const PatternGroup& g, const PatternGroup& h,
                        bool squares, const Execution& execution) {
  std::vector<Index> periods;
  for (Index t = 0; t < values.rows(); ++t) {
    if (g.observed[t] && h.observed[t]) periods.push_back(t);
  }
  const Index n = static_cast<Index>(periods.size());
  if (n < kFewestShared) return {};
  const bool same = &g == &h, g_is_smaller = g.units.size() <= h.units.size();
  Standardised few(values, g_is_smaller ? g : h, periods),
      many(values, g_is_smaller ? h : g, periods);
  constexpr Index kSlab = 256;
  double squared = 0;  // the squared norm of few' many
  if (!squares) {
    few.for_slabs(kSlab, execution, [](const Matrix&) {});
    if (!same) many.for_slabs(kSlab, execution, [](const Matrix&) {});
  } else if (same && few.size() <= n) {
    UpperProducts correlations(few.size());
    few.for_slabs(few.size(), execution, [&](const Matrix& z) { correlations.add(z, execution); });
    squared = correlations.inner(correlations);
  } else if (2 * few.size() <= n) {
    few.for_slabs(few.size(), execution, [&](const Matrix& a) {
      many.for_slabs(kSlab, execution,
                     [&](const Matrix& b) { squared += cross(a, b).squaredNorm(); });
    });
  } else {
    const auto outer = [&](Standardised& group) {
      UpperProducts total(n);
      group.for_slabs(UpperProducts::kRows, execution,
                      [&](const Matrix& z) { total.add(z.transpose(), execution); });
      return total;
    };
    const UpperProducts a = outer(few);
    squared = same ? a.inner(a) : a.inner(outer(many));
  }
  const double own = few.count;
  const double pairs = same ? own * (own - 1) / 2 : own * many.count;
  const double sum = same ? (sum_of_squares(few.sum) - own) / 2 : dot(few.sum, many.sum);
  if (same && squares) squared = (squared - own) / 2;
  return {pairs, sum, std::sqrt(static_cast<double>(n)) * sum, n * squared};
}

}  // namespace

void PairSums::add(const PairSums& other) {
  pairs += other.pairs;
  correlation += other.correlation;
  weighted += other.weighted;
  squared += other.squared;
}

double PairSums::cd() const { return pairs > 0 ? weighted / std::sqrt(pairs) : 0.0; }

PairSums pair_sums(const MatrixRef& values, bool squares, const Execution& execution) {
  const Index units = values.cols(),
              most_groups = std::min(units / 12, 1 + 10 * units / values.rows());
  std::vector<PatternGroup> groups;
  std::map<std::string, std::size_t> group_of;
  std::string observed(values.rows(), 0);
  for (Index i = 0; i < units && static_cast<Index>(groups.size()) <= most_groups; ++i) {
    std::transform(values.col(i).begin(), values.col(i).end(), observed.data(),
                   [](double v) { return v == v; });
    const auto [entry, added] = group_of.try_emplace(observed, groups.size());
    if (added) groups.push_back({observed, {}});
    groups[entry->second].units.push_back(i);
  }

  // One partial sum a task, added in order, so that the result does not depend on threads.
  std::vector<PairSums> parts;
  if (static_cast<Index>(groups.size()) <= most_groups) {
    parts.resize(groups.size());
    const Execution team = values.size() > 100'000 ? execution : execution.serial();
    const Execution inner = groups.size() == 1 ? execution : execution.serial();
    parallel_for(static_cast<Index>(groups.size()), 1, team, [&](Index g, Index, int) {
      for (Index h = 0; h <= g; ++h) {
        parts[g].add(between_groups(values, groups[g], groups[h], squares, inner));
      }
    });
  } else {
    constexpr Index kBlock = 256;
    parts.resize((units + kBlock - 1) / kBlock);
    parallel_for(units, kBlock, execution, [&](Index first, Index last, int) {
      const UnitBlock block(values, first, last - first);
      std::vector<PairSums> row(first / kBlock + 1);
      parallel_for(last, kBlock, execution, [&](Index other, Index, int) {
        PairSums part;
        const auto add = [&](Index, Index, const PairSums& pair) { part.add(pair); };
        if (other == first)
          for_pairs(block, block, execution, add);
        else
          for_pairs(block, UnitBlock(values, other, kBlock), execution, add);
        row[other / kBlock] = part;
      });
      for (const PairSums& part : row) parts[first / kBlock].add(part);
    });
  }
  PairSums total;
  for (const PairSums& part : parts) total.add(part);
  return total;
}

double screened_correlations(const Matrix& values) {
  const UnitBlock block(values, 0, values.cols());
  const double bound = 4 * std::log(static_cast<double>(values.cols()));
  double sum = 0;
  for_pairs(block, block, {}, [&](Index, Index, const PairSums& pair) {
    if (pair.squared > bound) sum += std::abs(pair.correlation);
  });
  return sum;
}

Matrix correlation_matrix(const Matrix& values) {
  const UnitBlock block(values, 0, values.cols());
  Matrix result = Matrix::Constant(values.cols(), values.cols(), kMissing);
  result.diagonal().setOnes();
  for_pairs(block, block, {}, [&](Index i, Index j, const PairSums& pair) {
    result(i, j) = result(j, i) = pair.correlation;
  });
  return result;
}

}  // namespace panelroots
