// Bai and Perron (2003): the regimes that leave the least sum of squares, by dynamic programming.
#pragma once

#include "breaks/regimes.hpp"

namespace panelroots {

class Partitions {
 public:
  /// Each regime has its own mean or, if `sloped`, its own line, and `shortest` observations or
  /// more. Finds the best partitions with up to `most` breaks, or as many as fit.
  Partitions(const Observations& series, bool sloped, int shortest, int most, Monitor* monitor);

  int most() const { return static_cast<int>(explained_.cols()) - 1; }
  /// Never below its rounding error.
  double rss(int breaks) const;
  /// The earliest, on a tie.
  Dates dates(int breaks) const;

 private:
  /// What a regime's fit explains, for regimes that end before `end` and start at `first`, ...
  void explain(int first, int count, int end, double* out) const;
  /// Fills a column of `explained_` from the one before, for regimes without a slope, whose means
  /// lie between these bounds. Functional pruning (Rigaill 2015) leaves about ln T starts to try.
  void add_mean_regime(int breaks, double lowest, double highest);

  bool sloped_;
  int size_, shortest_;
  double total_;
  Eigen::ArrayXd inverse_counts_;  ///< 1 / size, 1 / (size - 1), ..., 1
  /// Entry k sums the first k observations: of y, t, t y and t^2.
  Eigen::ArrayXd values_, times_, products_, squares_;
  /// (k, m): the most that m breaks explain of the first k observations.
  Matrix explained_;
};

}  // namespace panelroots
