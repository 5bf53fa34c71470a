// The random part of a fitted null: one sign a period.
#pragma once

#include <vector>

#include "simulation/random.hpp"

namespace panelroots {

/// The score of one estimated coefficient, as a function of the signs s: the sum over t and k of
/// s(t) s(t - 1 - k) products(t, k), scaled to variance one.
struct SignScore {
  Grid products;
};

class SignLaw {
 public:
  /// With a `mean_run` above one, signs come in runs of that mean length.
  explicit SignLaw(Index length = 0, double mean_run = 1, std::vector<SignScore> scores = {});

  Index length() const { return length_; }
  /// Writes `length()` values, each 1 or -1.
  void draw(Random& random, double* signs) const;

 private:
  Index length_;
  double mean_run_;
  std::vector<SignScore> scores_;
};

}  // namespace panelroots
