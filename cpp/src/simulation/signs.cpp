#include "simulation/signs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace panelroots {

SignLaw::SignLaw(Index length, double mean_run, const std::vector<SignScore>& scores)
    : length_(length), mean_run_(mean_run) {
  Index lags = 0;
  for (const SignScore& score : scores) lags = std::max(lags, score.products.cols);
  const auto inner = [](const Grid& a, const Grid& b) {
    return std::inner_product(a.values.begin(), a.values.end(), b.values.begin(), 0.0);
  };
  // Each score held takes freedom from the signs, of which a short panel has little.
  const auto most =
      std::min(kMostScores, static_cast<Index>(length / (4 * std::sqrt(mean_run))) - 1);
  for (const SignScore& score : scores) {
    if (static_cast<Index>(scores_.size()) >= most) break;
    const Grid& given = score.products;
    Grid own(length, lags);
    for (Index t = 0; t < given.rows; ++t)
      std::copy_n(given.row(t), given.cols, own.row(length - given.rows + t));
    const double whole = inner(own, own);
    for (const Grid& earlier : scores_) {
      const double along = inner(own, earlier);
      for (std::size_t k = 0; k < own.values.size(); ++k)
        own.values[k] -= along * earlier.values[k];
    }
    const double rest = inner(own, own);
    if (!(rest > 0.05 * whole)) continue;
    for (double& value : own.values) value /= std::sqrt(rest);
    scores_.push_back(std::move(own));
  }
}

void SignLaw::flip(Index t, double* signs, double* scores) const {
  for (const Grid& products : scores_) {
    double sum = 0;
    for (Index k = 0; k < std::min(products.cols, t); ++k) sum += products(t, k) * signs[t - 1 - k];
    for (Index k = 0; k < std::min(products.cols, length_ - 1 - t); ++k)
      sum += products(t + 1 + k, k) * signs[t + 1 + k];
    *scores++ -= 2 * signs[t] * sum;
  }
  signs[t] = -signs[t];
}

void SignLaw::condition(Random& random, const std::vector<Index>& starts, double* signs) const {
  const Index count = static_cast<Index>(scores_.size());
  double scores[kMostScores] = {}, trial[kMostScores];
  for (Index c = 0; c < count; ++c) {
    for (Index t = 1; t < length_; ++t) {
      const double* row = scores_[c].row(t);
      double sum = 0;
      for (Index k = 0; k < std::min(scores_[c].cols, t); ++k) sum += row[k] * signs[t - 1 - k];
      scores[c] += signs[t] * sum;
    }
  }
  const auto size = [&](const double* s) { return std::inner_product(s, s + count, s, 0.0); };
  const Index runs = starts.empty() ? length_ : static_cast<Index>(starts.size()) - 1;
  const auto tries = static_cast<Index>(4 * std::sqrt(runs * count));
  for (Index attempt = 0; attempt < tries && size(scores) > 0.15 * count; ++attempt) {
    const Index run = random.below(runs);
    const Index first = starts.empty() ? run : starts[run];
    const Index last = starts.empty() ? run + 1 : starts[run + 1];
    std::copy_n(scores, count, trial);
    for (Index t = first; t < last; ++t) flip(t, signs, trial);
    if (size(trial) < size(scores)) {
      std::copy_n(trial, count, scores);
    } else {
      for (Index t = first; t < last; ++t) signs[t] = -signs[t];
    }
  }
}

void SignLaw::draw(Random& random, double* signs) const {
  std::vector<Index> starts;  // of the runs, if there are any, and then the end
  std::uint64_t bits = 0;
  for (Index t = 0; t < length_; ++t, bits >>= 1) {
    if (t % 64 == 0) bits = random.bits();
    signs[t] = 2.0 * static_cast<double>(bits & 1) - 1;
  }
  for (Index t = 0; mean_run_ > 1 && t <= length_; ++t) {
    const bool begins = t == 0 || t == length_ || random.uniform() * mean_run_ < 1;
    begins ? starts.push_back(t) : void(signs[t] = signs[t - 1]);
  }
  if (!scores_.empty()) condition(random, starts, signs);
}

Grid SignLaw::draw_columns(Random& random, Index columns) const {
  Grid drawn(length_, columns);
  std::vector<double> own(length_);
  for (Index i = 0; i < columns; ++i) {
    draw(random, own.data());
    for (Index t = 0; t < length_; ++t) drawn(t, i) = own[t];
  }
  return drawn;
}

}  // namespace panelroots
