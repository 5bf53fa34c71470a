#include "breaks/partition.hpp"

#include <algorithm>

namespace panelroots {

namespace {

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
  counts_ = Eigen::ArrayXd::LinSpaced(size_ + 1, 0, size_);
  values_ = sums_before(y);
  if (sloped) {
    times_ = sums_before(series.times);
    products_ = sums_before(series.times.array() * y);
    squares_ = sums_before(series.times.array().square());
  }
  most = std::clamp(size_ / shortest - 1, 0, most);
  explained_ = Matrix::Zero(size_ + 1, most + 1);
  Vector last(size_);  // what the last regime explains, by its start
  for (int end = shortest; most > 0 && end <= size_; ++end) {
    if (end < size_ && end > size_ - shortest) continue;  // no regime could follow
    explain(0, 1, end, &explained_(end, 0));
    const int deepest = std::min(end / shortest - 1, end < size_ ? most - 1 : most);
    if (deepest == 0) continue;
    explain(shortest, end - 2 * shortest + 1, end, &last[shortest]);
    for (int m = 1; m <= deepest; ++m) {
      const int first = m * shortest, count = end - shortest - first + 1;
      explained_(end, m) =
          (explained_.col(m - 1).segment(first, count) + last.segment(first, count)).maxCoeff();
    }
    if (monitor && end % 1024 == 0) monitor->poll();
  }
}

void Partitions::explain(int first, int count, int end, double* out) const {
  const auto within = [&](const Eigen::ArrayXd& sums) {
    return sums[end] - sums.segment(first, count);
  };
  Eigen::Map<Eigen::ArrayXd> explained(out, count);
  const auto n = within(counts_), y = within(values_);
  if (!sloped_) {
    explained = y.square() / n;
    return;
  }
  const auto t = within(times_);
  const auto spread = n * within(squares_) - t.square();
  explained = (y.square() * spread + (n * within(products_) - t * y).square()) / (n * spread);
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
