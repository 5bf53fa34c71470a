// Random streams. Each replication has its own, so results do not depend on who computes it.
#pragma once

#include <cstdint>

#include "panelroots/panel.hpp"

namespace panelroots {

/// Keeps the uses of one seed apart: a user's simulated panel is never its own null draw.
enum class Purpose : std::uint64_t {
  process,
  null,
  unit_distribution,
  pooling,
  bootstrap,
  moments,
  fit
};

/// xoshiro256++ (Blackman and Vigna 2021), keyed through SplitMix64.
class Random {
 public:
  Random(std::uint64_t seed, Purpose purpose, std::uint64_t replication = 0);

  std::uint64_t bits();
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// Uniform on 0 .. count - 1.
  Index below(Index count) { return static_cast<Index>(uniform() * static_cast<double>(count)); }

  void fill_normal(double* out, Index count);
  void fill_normal(Grid& grid) { fill_normal(grid.values.data(), grid.rows * grid.cols); }
  Grid normal_grid(Index rows, Index cols);

 private:
  std::uint64_t state_[4];
};

/// Replaces each row by the sum of the rows up to it.
void cumulate_rows(Grid& grid);

/// Applies x(t) += sum of coefficients(j, unit) x(t - 1 - j) down the rows, from zeros.
void recolour_rows(Grid& grid, const Grid& coefficients);

}  // namespace panelroots
