// Signs that the units of a panel drift, by which a model with trends can be chosen.
#include "panelroots/screening.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/execution.hpp"

namespace panelroots {

namespace {

constexpr Index kStripUnits = 64, kStripCells = 1 << 16;

/// Sums over the values that are not NaN, from the first of them so that a far level costs no
/// digits.
class LineMoments {
 public:
  void add(double time, double value) {
    if (std::isnan(value)) return;
    if (count_++ == 0) start_ = time, origin_ = value;
    time -= start_, value -= origin_;
    sum_ += value, squares_ += value * value;
    times_ += time, time_squares_ += time * time, products_ += time * value;
  }

  double deviation() const { return count_ > 1 ? std::sqrt(spread() / (count_ - 1)) : 0.0; }
  double t_ratio() const { return (origin_ + sum_ / count_) / deviation() * std::sqrt(count_); }
  double share_on_line() const {
    const double along = products_ - times_ * sum_ / count_;
    return along / (time_squares_ - times_ * times_ / count_) * along / spread();
  }

 private:
  double spread() const { return std::max(squares_ - sum_ * sum_ / count_, 0.0); }

  double count_ = 0, start_ = 0, origin_ = 0, sum_ = 0, squares_ = 0;
  double times_ = 0, time_squares_ = 0, products_ = 0;
};

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + values.size() / 2;
  std::nth_element(values.begin(), middle, values.end());
  return values.size() % 2 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

/// `weights` are the inverse deviations of the units' changes, or zero.
double common_t_ratio(const PanelView& levels, const std::vector<double>& weights,
                      const Execution& execution) {
  std::vector<double> means(levels.periods - 1);
  parallel_for(levels.periods - 1, 1 + kStripCells / levels.units, execution,
               [&](Index first, Index last, int) {
                 for (Index t = first; t < last; ++t) {
                   double sum = 0, count = 0;
                   for (Index i = 0; i < levels.units; ++i) {
                     const double step = (levels(t + 1, i) - levels(t, i)) * weights[i];
                     if (weights[i] > 0 && !std::isnan(step)) sum += step, ++count;
                   }
                   means[t] = count > 0 ? sum / count : NAN;
                 }
               });
  LineMoments common;
  for (const double mean : means) common.add(0, mean);
  return common.deviation() > 0 ? common.t_ratio() : 0.0;
}

}  // namespace

DriftSigns drift_signs(const PanelView& levels, int threads) {
  const Execution execution = execution_of(threads);
  std::vector<double> weights(levels.units), ratios(weights), shares(weights);
  const Index chunk = std::max(kStripUnits, kStripCells / (levels.periods + 1));
  parallel_for(levels.units, chunk, execution, [&](Index begin, Index end, int) {
    for (Index first = begin; first < end; first += kStripUnits) {
      const Index count = std::min(kStripUnits, end - first);
      LineMoments values[kStripUnits], changes[kStripUnits];
      for (Index t = 0; t < levels.periods; ++t) {
        for (Index u = 0; u < count; ++u) {
          values[u].add(static_cast<double>(t), levels(t, first + u));
          if (t > 0) changes[u].add(0, levels(t, first + u) - levels(t - 1, first + u));
        }
      }
      for (Index u = 0; u < count; ++u) {
        if (!(changes[u].deviation() > 0)) continue;
        weights[first + u] = 1 / changes[u].deviation();
        ratios[first + u] = changes[u].t_ratio();
        shares[first + u] = values[u].share_on_line();
      }
    }
  });
  double squares = 0;
  std::vector<double> kept;
  for (Index i = 0; i < levels.units; ++i) {
    if (weights[i] > 0) squares += ratios[i] * ratios[i], kept.push_back(shares[i]);
  }
  if (kept.empty()) return {};
  return {common_t_ratio(levels, weights, execution), squares / static_cast<double>(kept.size()),
          median_of(kept)};
}

}  // namespace panelroots
