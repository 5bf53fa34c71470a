// What the kernel that tries break dates reads and returns. Plain data, as in kernels.hpp.
#pragma once

#include "simd/kernels.hpp"

namespace panelroots::simd {

/// Arrays reach this far, and `lags` further, beyond both ends of the series.
constexpr int kScanPadding = 10;

/// The columns whose products are summed. Lag j of the change is column kSumChange + j.
enum SumColumn { kSumOne, kSumTime, kSumLevel, kSumChange };

/// One series, whose observations are numbered from 0 without regard to gaps.
struct BreakScan {
  enum class Rule { fixed, penalty, maic, t_stat };

  bool lm;  ///< Lee and Strazicich's regression, not Zivot and Andrews's
  bool level_shift, slope_shift;
  bool rescale;  ///< divide the detrended level by its regime's share of the series

  int length;
  const double *time, *level, *change;
  const double* reach;  ///< how many lags of the change a row can have; -1 if it has no change
  const int* run_starts;
  int run_count;
  /// [a * (kSumChange + lags + 1) + b], a <= b: running sums of the product of two columns, over
  /// the rows that have every lag. Only differences between entries from `lags` on have meaning.
  const double* const* sums;
  /// The same over all those rows. Without `lm` they stand in for `sums` from a = kSumLevel on.
  const double* totals;

  int lags;  ///< the largest candidate, when a rule selects
  Rule rule;
  double growth;  ///< a criterion multiplies RSS by this for each lag
  /// Sums of squares below these are rounding error.
  double level_floor, change_floor;

  int breaks;
  const int* dates;  ///< the last of them takes each value up to `last_date`
  int last_date;
};

struct BreakFit {
  double t_ratio;  ///< the smallest; NaN if some date leaves no random part
  int date;
  int lags;
};

}  // namespace panelroots::simd
