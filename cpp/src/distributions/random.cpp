#include "distributions/random.hpp"

#include <algorithm>

#include "simd/kernels.hpp"

namespace panelroots {

namespace {

std::uint64_t split_mix(std::uint64_t& state) {
  std::uint64_t z = state += 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

std::uint64_t rotate_left(std::uint64_t x, int k) { return (x << k) | (x >> (64 - k)); }

}  // namespace

Random::Random(std::uint64_t seed, Purpose purpose, std::uint64_t replication) {
  std::uint64_t key = split_mix(seed) ^ static_cast<std::uint64_t>(purpose);
  key = split_mix(key) ^ replication;
  key = split_mix(key);
  for (std::uint64_t& word : state_) word = split_mix(key);
}

std::uint64_t Random::bits() {
  auto& s = state_;
  const std::uint64_t result = rotate_left(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = rotate_left(s[3], 45);
  return result;
}

void Random::fill_normal(double* out, Index count) {
  std::uint64_t states[32], key = bits();
  for (std::uint64_t& word : states) word = split_mix(key);
  const Index steps = count / simd::kNormalsPerStep, done = steps * simd::kNormalsPerStep;
  simd::kernels().normals(states, steps, out);
  if (done == count) return;
  double rest[simd::kNormalsPerStep];
  simd::kernels().normals(states, 1, rest);
  std::copy_n(rest, count - done, out + done);
}

Grid Random::normal_grid(Index rows, Index cols) {
  Grid grid(rows, cols);
  fill_normal(grid);
  return grid;
}

void cumulate_rows(Grid& grid) {
  simd::kernels().cumulate_rows(grid.values.data(), grid.rows, grid.cols);
}

void recolour_rows(Grid& grid, const Grid& coefficients) {
  for (Index t = 1; t < grid.rows; ++t) {
    double* __restrict now = grid.row(t);
    for (Index j = 0; j < std::min(coefficients.rows, t); ++j) {
      const double *before = grid.row(t - 1 - j), *weight = coefficients.row(j);
      for (Index i = 0; i < grid.cols; ++i) now[i] += weight[i] * before[i];
    }
  }
}

}  // namespace panelroots
