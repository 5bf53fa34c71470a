// The random part of a fitted null: one sign a period.
#pragma once

#include <vector>

#include "simulation/random.hpp"

namespace panelroots {

/// The score of one estimated coefficient, as a function of the signs s: the sum over t and k of
/// s(t) s(t - 1 - k) products(t, k). Its rows are the last of the signs' periods.
struct SignScore {
  Grid products;
};

/// The data sit exactly at their own estimates, so their scores are zero, while free signs would
/// scatter the replications around them and make the test too timid. So signs are drawn at random,
/// then flipped here and there until their scores are near zero too.
class SignLaw {
 public:
  /// With a `mean_run` above one, signs come in runs of that mean length.
  explicit SignLaw(Index length = 0, double mean_run = 1,
                   const std::vector<SignScore>& scores = {});

  Index length() const { return length_; }
  std::size_t bytes() const {
    return scores_.empty() ? 0 : scores_.size() * scores_[0].values.size() * sizeof(double);
  }
  /// Writes `length()` values, each 1 or -1.
  void draw(Random& random, double* signs) const;
  /// Independent draws, a column each.
  Grid draw_columns(Random& random, Index columns) const;

 private:
  static constexpr Index kMostScores = 8;

  /// Flips the sign of period `t`, and updates `scores`.
  void flip(Index t, double* signs, double* scores) const;
  void condition(Random& random, const std::vector<Index>& starts, double* signs) const;

  Index length_;
  double mean_run_;
  std::vector<Grid> scores_;  ///< uncorrelated, of variance one, and with a row for every sign
};

}  // namespace panelroots
