#include "breaks/date_search.hpp"

#include <cmath>
#include <memory>

#include "panel/key.hpp"
#include "regression/lag_choice.hpp"
#include "regression/series.hpp"
#include "simd/break_scan.hpp"

namespace panelroots {

namespace {

/// Running sums cancel, so a sum of squares below this share of its terms has too few digits left.
constexpr double kScanRounding = 1e-12;

UnitFault no_random_part() {
  return UnitFault{
      Cause::no_variation,
      "is fitted exactly by a broken trend and its own past, so it has no random part"};
}

/// A series laid out for the kernel, with the running sums of its columns' products.
class RunningSums {
 public:
  /// With `only_totals`, products that have no deterministic term are summed over all rows alone.
  RunningSums(const Observations& series, const std::vector<int>& run_starts, int lags,
              bool only_totals)
      : size_(series.size()),
        lags_(lags),
        padding_(lags + simd::kScanPadding),
        width_(simd::kSumChange + lags + 1),
        unbroken_(run_starts.size() == 1),
        sums_(width_ * width_) {
    const Index pairs = only_totals ? 2 * width_ - 1
                        : unbroken_ ? 6 + 4 * (lags + 1)
                                    : Index{width_} * (width_ + 1) / 2;
    storage_.resize(size_ + 2 * padding_, 6 + pairs);
    for (double** array : {&time_, &level_, &change_, &reach_, &complete_, &masked_})
      *array = take();
    lay_out(series, run_starts);
    if (only_totals) totals_.resize(width_ * width_);
    for (int a = 0; a < width_; ++a) {
      if (only_totals && a >= simd::kSumLevel)
        total_products_with(a);
      else
        sum_products_with(a);
    }
  }

  void describe(simd::BreakScan& job) const {
    job.length = size_;
    job.time = time_;
    job.level = level_;
    job.change = change_;
    job.reach = reach_;
    job.sums = sums_.data();
    job.totals = totals_.data();
    job.level_floor = kScanRounding * Eigen::Map<const Vector>(level_, size_).squaredNorm();
    job.change_floor = kScanRounding * size_;
  }

 private:
  /// The next array, with zeros on both sides.
  double* take() {
    auto array = storage_.col(taken_++);
    array.head(padding_ + 1).setZero(), array.tail(padding_).setZero();
    return array.data() + padding_;
  }

  /// Both regressions ignore a line and a scale, so those are removed to keep digits.
  void lay_out(const Observations& series, const std::vector<int>& run_starts) {
    Eigen::Map<Vector> level(level_, size_), change(change_, size_);
    Eigen::Map<Vector>(time_, size_) = series.times;
    level = series.values - series.values[size_ - 1] / series.times[size_ - 1] * series.times;
    change.tail(size_ - 1) = level.tail(size_ - 1) - level.head(size_ - 1);
    const double scale = std::sqrt(change.squaredNorm() / size_);
    if (!(scale > 0)) throw no_random_part();
    level *= 1 / scale;
    change *= 1 / scale;
    std::fill(reach_ + size_, reach_ + size_ + padding_, -1.0);
    std::size_t run = 0;
    for (int k = 0; k < size_; ++k) {
      if (run + 1 < run_starts.size() && run_starts[run + 1] == k) ++run;
      reach_[k] = k - run_starts[run] - 1;
      complete_[k] = reach_[k] >= lags_;
    }
  }

  const double* column(int c) const {
    if (c == simd::kSumOne) return complete_;
    if (c == simd::kSumTime) return time_;
    return c == simd::kSumLevel ? level_ - 1 : change_ - (c - simd::kSumChange);
  }

  /// Without gaps, the sums for lags j and k of the change are those for 0 and k - j, j rows
  /// earlier.
  void sum_products_with(int a) {
    const int lag = a - simd::kSumChange;
    if (unbroken_ && lag > 0) {
      for (int b = a; b < width_; ++b)
        sums_[a * width_ + b] = sums_[simd::kSumChange * width_ + b - lag] - lag;
      return;
    }
    const double* left = column(a);
    if (!unbroken_ || lag < 0) {
      for (int k = 0; k < size_; ++k) masked_[k] = complete_[k] * left[k];
      left = masked_;
    }
    int b = a;
    for (; b + 4 <= width_; b += 4) sum_products<0, 1, 2, 3>(left, a, b);
    for (; b < width_; ++b) sum_products<0>(left, a, b);
  }

  void total_products_with(int a) {
    const double* left = column(a);
    if (unbroken_ && a > simd::kSumChange) {  // the sums of the lags before, a row earlier
      for (int b = a; b < width_; ++b) {
        const double* right = column(b);
        totals_[a * width_ + b] = totals_[(a - 1) * width_ + b - 1] +
                                  left[lags_ + 1] * right[lags_ + 1] - left[size_] * right[size_];
      }
      return;
    }
    for (int k = 0; k < size_; ++k) masked_[k] = complete_[k] * left[k];
    for (int b = a; b < width_; ++b)
      totals_[a * width_ + b] = simd::kernels().dot(masked_, column(b), size_);
  }

  /// With column b plus each offset. Several sums at once hide the wait for each addition.
  template <int... kOffset>
  void sum_products(const double* left, int a, int b) {
    const double* right[] = {column(b + kOffset)...};
    double* running[] = {(static_cast<void>(kOffset), take())...};
    double totals[sizeof...(kOffset)] = {};
    for (int k = 0; k < size_; ++k) {
      const double own = left[k];
      ((running[kOffset][k] = totals[kOffset] += own * right[kOffset][k]), ...);
    }
    ((sums_[a * width_ + b + kOffset] = running[kOffset]), ...);
  }

  const int size_, lags_, padding_, width_;
  const bool unbroken_;
  std::vector<const double*> sums_;
  Matrix storage_;
  std::vector<double> totals_;
  Index taken_ = 0;
  double *time_, *level_, *change_, *reach_;
  double* complete_;  ///< 1 in the rows that have every lag
  double* masked_;
};

simd::BreakScan::Rule scan_rule(LagRule rule, int lags) {
  using Rule = simd::BreakScan::Rule;
  if (lags == 0 || rule == LagRule::fixed || rule == LagRule::by_length) return Rule::fixed;
  return rule == LagRule::t_stat ? Rule::t_stat
         : rule == LagRule::maic ? Rule::maic
                                 : Rule::penalty;
}

}  // namespace

DateSearch::DateSearch(BreakRegression regression, const Breaks& breaks, const Options& options,
                       const Observations& series, Index unit)
    : regression_(regression),
      shift_(breaks.shift),
      rule_(options.lag_rule),
      size_(series.size()),
      margin_(trimmed(breaks, size_)),
      known_(series.dates_at(breaks.dates)),
      searched_(breaks.dating == Breaks::Dating::known ? 0 : breaks.count) {
  for (int k = 0; k < size_; ++k) {
    if (k > 0 && series.times[k] == series.times[k - 1] + 1) continue;
    run_starts_.push_back(k);
    run_times_.push_back(static_cast<int>(series.times[k]));
  }
  const int terms =
      (searched_ + static_cast<int>(known_.size())) * (shift_ == Shift::both ? 2 : 1) +
      (regression == BreakRegression::adf ? 3 : 2);
  const auto has_rows = [&] { return rows_with(lags_) >= terms + lags_ + kFewestDegrees; };
  const auto has_dates = [&] {
    return searched_ == 0 || first_date() + (searched_ - 1) * spacing() <= last_date();
  };
  const int wanted = wanted_lags(options, unit, size_);
  lags_ = rule_ == LagRule::fixed ? wanted : std::min(wanted, size_);
  while (rule_ != LagRule::fixed && lags_ > 0 && !(has_rows() && has_dates())) --lags_;
  if (!has_rows()) throw too_short(rows_with(lags_), terms + lags_);
  if (!has_dates()) {
    throw UnitFault{Cause::too_short,
                    "is too short to search for " + std::to_string(searched_) + " break(s)"};
  }
  capped_ = lags_ < wanted;
  // The criterion is ln RSS plus a penalty for each coefficient.
  const LagChooser chooser(options);
  const int rows = rows_with(lags_);
  growth_ = std::exp(chooser.score(rows, rows, 1, 0, 0));
}

int DateSearch::rows_with(int lags) const {
  int rows = 0;
  for (std::size_t run = 0; run < run_starts_.size(); ++run) {
    const int end = run + 1 < run_starts_.size() ? run_starts_[run + 1] : size_;
    rows += std::max(0, end - run_starts_[run] - 1 - lags);
  }
  return rows;
}

double DateSearch::candidates() const {
  const double dates = last_date() - first_date() + 1, spread = dates - spacing();
  return searched_ == 0 ? 1 : searched_ == 1 ? dates : spread * (spread + 1) / 2;
}

std::string DateSearch::key() const {
  return make_key(regression_, shift_, scan_rule(rule_, lags_), lags_ > 0 ? growth_ : 0, size_,
                  searched_ > 0 ? margin_ : 0, run_starts_, run_times_, known_, searched_, lags_);
}

DatedFit DateSearch::run(const Observations& series, Monitor* monitor) const {
  Dates dates = searched_ > 0 ? Dates(searched_, first_date()) : known_;
  const RunningSums sums(series, run_starts_, lags_, regression_ == BreakRegression::adf);
  simd::BreakScan job{};
  sums.describe(job);
  job.lm = regression_ != BreakRegression::adf;
  job.level_shift = shift_ != Shift::slope;
  job.slope_shift = shift_ != Shift::level;
  job.rescale = regression_ == BreakRegression::rescaled_lm && shift_ == Shift::both;
  job.run_starts = run_starts_.data();
  job.run_count = static_cast<int>(run_starts_.size());
  job.lags = lags_;
  job.rule = scan_rule(rule_, lags_);
  job.growth = growth_;
  job.breaks = static_cast<int>(dates.size());
  job.dates = dates.data();
  job.last_date = searched_ > 0 ? last_date() : dates.empty() ? 0 : dates.back();

  const simd::Kernels& kernels = simd::kernels();
  const std::size_t needed = kernels.break_scratch(job) * sizeof(double);
  std::size_t space = needed + 64;
  const std::unique_ptr<char[]> memory(new char[space]);
  void* start = memory.get();
  double* scratch = static_cast<double*>(std::align(64, needed, start, space));

  DatedFit best{HUGE_VAL, dates};
  const auto scan = [&] {
    const simd::BreakFit fit = kernels.scan_breaks(job, scratch);
    if (std::isnan(fit.t_ratio)) throw no_random_part();
    if (!(fit.t_ratio < best.t_ratio)) return;
    best.t_ratio = fit.t_ratio;
    best.lags = fit.lags;
    best.dates = dates;
    if (!dates.empty()) best.dates.back() = fit.date;
  };
  if (searched_ < 2) scan();
  for (; searched_ == 2 && dates[0] + spacing() <= last_date(); ++dates[0]) {
    dates[1] = dates[0] + spacing();
    scan();
    if (monitor) monitor->poll();
  }
  best.rows = rows_with(best.lags);
  return best;
}

}  // namespace panelroots
