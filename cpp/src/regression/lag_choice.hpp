// The five lag rules, shared by the SIMD path, the QR path and regressions with covariates.
#pragma once

#include <utility>
#include <vector>

#include "panelroots/options.hpp"
#include "simd/kernels.hpp"

namespace panelroots {

class LagChooser {
 public:
  explicit LagChooser(const Options& options);

  /// The best of nested candidates that differ by one lag each.
  int choose(const simd::Candidates& candidates);

  /// The information criterion: ln(RSS/n) + penalty * coefficients / n.
  double score(double rss, Index rows, Index coefficients, double slope, double level_ss) const;
  /// The t-stat rule: whether the regressor that lowers `rss_without` to `rss` has |t| >= 1.96.
  bool keeps_last(double rss_without, double rss, Index rows, Index coefficients) const;
  /// The criterion orders candidates like RSS growth^coefficients, which needs no logs; 0 for the
  /// rules that do not.
  double growth(int rows);
  bool tests_last_lag() const { return rule_ == LagRule::t_stat; }

 private:
  double penalty(Index rows) const;

  LagRule rule_;
  bool variance_over_rows_;
  std::vector<std::pair<int, double>> growth_;  ///< by rows, filled on demand
};

/// The lags, or largest candidate, asked for a unit with `length` observations, before any cap.
int wanted_lags(const Options& options, Index unit, Index length);

}  // namespace panelroots
