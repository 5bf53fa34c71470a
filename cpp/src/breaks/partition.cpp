#include "breaks/partition.hpp"

#include <algorithm>
#include <cmath>

namespace panelroots {

namespace {

/// Pruning finds the same partitions, but in shorter series it is quicker to try every start.
constexpr int kLongestUnpruned = 700;

Eigen::ArrayXd sums_before(const Eigen::ArrayXd& terms) {
  Eigen::ArrayXd sums(terms.size() + 1);
  double total = sums[0] = 0;
  for (Index k = 0; k < terms.size(); ++k) sums[k + 1] = total += terms[k];
  return sums;
}

}  // namespace

Partitions::Partitions(const Observations& series, bool sloped, int shortest, int most,
                       Monitor* monitor)
    : sloped_(sloped), size_(series.size()), shortest_(shortest) {
  const Eigen::ArrayXd y =
      series.values - broken_trend(series, {}, sloped ? Shift::both : Shift::level, false);
  total_ = y.square().sum();
  inverse_counts_ = Eigen::ArrayXd::LinSpaced(size_, size_, 1).inverse();
  values_ = sums_before(y);
  if (sloped) {
    times_ = sums_before(series.times);
    products_ = sums_before(series.times.array() * y);
    squares_ = sums_before(series.times.array().square());
  }
  most = std::clamp(size_ / shortest - 1, 0, most);
  explained_ = Matrix::Zero(size_ + 1, most + 1);
  if (most == 0) return;
  // Only the whole series, and regimes that leave room for another, can end a partition.
  const int last_end = size_ - shortest;
  for (int end = shortest; end <= last_end; ++end) explain(0, 1, end, &explained_(end, 0));
  const bool prunes = !sloped && size_ > kLongestUnpruned;
  for (int m = 1; prunes && m < most; ++m) add_mean_regime(m, y.minCoeff(), y.maxCoeff());
  Vector last(size_);  // what the last regime explains, by its start
  for (int end = !prunes && most > 1 ? 2 * shortest : size_; end <= size_; ++end) {
    if (end > last_end) end = size_;
    explain(shortest, end - 2 * shortest + 1, end, &last[shortest]);
    for (int m = 1; m <= std::min(end / shortest - 1, end < size_ ? most - 1 : most); ++m) {
      const int first = m * shortest, count = end - shortest - first + 1;
      explained_(end, m) =
          (explained_.col(m - 1).segment(first, count) + last.segment(first, count)).maxCoeff();
    }
    if (monitor && end % 1024 == 0) monitor->poll();
  }
}

void Partitions::add_mean_regime(int breaks, double lowest, double highest) {
  // Which of two starts is better, for a given mean of the last regime, does not depend on where
  // it ends. So the means are divided into intervals, each with the start that is best there.
  struct Interval {
    double top;
    int start;
  };
  std::vector<Interval> best{{highest, breaks * shortest_}}, next;
  const double* before = &explained_(0, breaks - 1);
  for (int start = best[0].start, end = start + shortest_; end + shortest_ <= size_;
       ++start, ++end) {
    double bottom = lowest, most = 0;
    const auto give = [&](double top, int owner) {
      if (!next.empty() && next.back().start == owner) next.pop_back();
      next.push_back({bottom = top, owner});
      const double sum = values_[end] - values_[owner];
      most = std::max(most, before[owner] + sum * sum * inverse_counts_[size_ - end + owner]);
    };
    next.clear();
    for (const auto [top, old] : best) {
      const double n = start - old, sum = values_[start] - values_[old],
                   lead = before[old] - before[start];
      const auto wins = [&](double mean) { return lead + mean * (2 * sum - mean * n) >= 0; };
      if (wins(bottom) && wins(top)) {
        give(top, old);
        continue;
      }
      const double radius = std::sqrt(std::max(sum * sum + lead * n, 0.0));
      const double from = std::max(bottom, (sum - radius) / n),
                   to = std::min(top, (sum + radius) / n);
      if (from < to && from > bottom) give(from, start);
      if (from < to) give(to, old);
      if (!(from < to && to == top)) give(top, start);
    }
    best.swap(next);
    explained_(end, breaks) = most;
  }
}

void Partitions::explain(int first, int count, int end, double* out) const {
  const auto within = [&](const Eigen::ArrayXd& sums) {
    return sums[end] - sums.segment(first, count);
  };
  Eigen::Map<Eigen::ArrayXd> explained(out, count);
  const auto share = inverse_counts_.segment(size_ - end + first, count);
  const auto y = within(values_);
  explained = y.square() * share;
  if (!sloped_) return;
  const auto t = within(times_);
  explained +=
      (within(products_) - t * y * share).square() / (within(squares_) - t.square() * share);
}

double Partitions::rss(int breaks) const {
  return std::max(total_ - explained_(size_, breaks), 1e-14 * total_);
}

Dates Partitions::dates(int breaks) const {
  Dates dates(breaks);
  Vector scores(size_);
  for (int m = breaks, end = size_; m > 0; --m) {
    const int first = m * shortest_, count = end - shortest_ - first + 1;
    explain(first, count, end, scores.data());
    scores.head(count) += explained_.col(m - 1).segment(first, count);
    // Rounded data do tie, and then rounding error must not decide.
    const double enough = scores.head(count).maxCoeff() - 1e-14 * total_;
    end = first;
    while (scores[end - first] < enough) ++end;
    dates[m - 1] = end - 1;
  }
  return dates;
}

}  // namespace panelroots
