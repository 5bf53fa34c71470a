// The break dates at which a unit-root regression gives its smallest t-ratio.
#pragma once

#include "breaks/regimes.hpp"

namespace panelroots {

/// Zivot and Andrews's; Lee and Strazicich's; and theirs with each regime's level rescaled.
enum class BreakRegression { adf, lm, rescaled_lm };

struct DatedFit {
  double t_ratio = 0;
  Dates dates;
  int lags = 0;
  int rows = 0;
};

/// Everything about one unit's search but its values, so that a simulation can repeat it.
class DateSearch {
 public:
  /// `breaks` must have been checked. Throws UnitFault if the unit is too short.
  DateSearch(BreakRegression regression, const Breaks& breaks, const Options& options,
             const Observations& series, Index unit);

  /// `series` has the times that the constructor saw. Throws UnitFault if it has no random part.
  DatedFit run(const Observations& series, Monitor* monitor) const;

  /// Whether the largest lag was cut to what the unit allows.
  bool capped() const { return capped_; }
  /// Candidate dates, or pairs of them.
  double candidates() const;
  /// Equal for searches with the same null distribution.
  std::string key() const;

 private:
  int rows_with(int lags) const;
  int spacing() const { return shift_ == Shift::level ? 2 : 3; }
  int first_date() const { return std::max(margin_, lags_ + 3) - 1; }
  int last_date() const { return size_ - std::max(margin_, 2) - 1; }

  BreakRegression regression_;
  Shift shift_;
  LagRule rule_;
  int size_;
  int margin_;  ///< observations trimmed at each end
  std::vector<int> run_starts_;
  std::vector<int> run_times_;
  Dates known_;
  int searched_ = 0;
  int lags_ = 0;  ///< the largest candidate, when a rule selects
  bool capped_ = false;
  double growth_ = 1;
};

}  // namespace panelroots
