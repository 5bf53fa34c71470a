// Replications in packs: every number is computed for kPack of them at once, in single precision.
// The arithmetic here serves the few steps between kernels.
#pragma once

#include <array>
#include <vector>

#include "panelroots/panel.hpp"
#include "simd/packs.hpp"

namespace panelroots {

using simd::kPack;
using simd::Pack;

/// Bit l stands for lane l.
using LaneSet = unsigned;
constexpr LaneSet kAllLanes = (1u << kPack) - 1;

template <class Value>
Pack make_pack(Value value_of_lane) {
  Pack pack;
  for (int l = 0; l < kPack; ++l) pack.lane[l] = static_cast<float>(value_of_lane(l));
  return pack;
}

inline Pack same_pack(double value) {
  return make_pack([&](int) { return value; });
}

namespace simd {

inline Pack operator+(const Pack& a, const Pack& b) {
  return make_pack([&](int l) { return a.lane[l] + b.lane[l]; });
}
inline Pack operator-(const Pack& a, const Pack& b) {
  return make_pack([&](int l) { return a.lane[l] - b.lane[l]; });
}
inline Pack operator*(const Pack& a, const Pack& b) {
  return make_pack([&](int l) { return a.lane[l] * b.lane[l]; });
}
inline Pack operator/(const Pack& a, const Pack& b) {
  return make_pack([&](int l) { return a.lane[l] / b.lane[l]; });
}
inline Pack operator*(double a, const Pack& b) { return same_pack(a) * b; }
inline Pack operator-(const Pack& a) { return Pack{} - a; }

}  // namespace simd

/// The lanes that are zero, negative or NaN.
inline LaneSet not_positive(const Pack& pack) {
  int count = 0;
  for (float value : pack.lane) count += value > 0;
  LaneSet lanes = 0;
  for (int l = 0; count < kPack && l < kPack; ++l) lanes |= pack.lane[l] > 0 ? 0u : 1u << l;
  return lanes;
}

/// 1 in the lanes that are `bound` or less, else 0.
inline Pack at_most(const Pack& pack, int bound) {
  return make_pack([&](int l) { return pack.lane[l] <= static_cast<float>(bound) ? 1.0f : 0.0f; });
}

/// Of a pack of whole numbers.
inline int largest_lane(const Pack& pack) {
  float largest = pack.lane[0];
  for (float value : pack.lane) largest = value > largest ? value : largest;
  return static_cast<int>(largest);
}

/// For each lane, an entry a unit.
template <class T>
struct ByLane : std::array<std::vector<T>, kPack> {
  explicit ByLane(Index units) { this->fill(std::vector<T>(units)); }

  void store(Index unit, const Pack& values, double factor = 1) {
    for (int l = 0; l < kPack; ++l) (*this)[l][unit] = factor * values.lane[l];
  }
};

/// Storage for a series, with a margin of zeros at each end.
class PackBuffer {
 public:
  PackBuffer(Index length, Index margin) : values_(length + 2 * margin), margin_(margin) {}
  Pack* data() { return values_.data() + margin_; }

 private:
  std::vector<Pack> values_;
  Index margin_;
};

/// One unit of a variable, by period, from its first observation to its last and through its gaps.
struct PackedSeries {
  const Pack* levels;
  const Pack* changes;
  double scale;  ///< multiplies both to give the data's units
};

/// The periods that are observed with `back` more before them and `ahead` more after.
struct Rows {
  Coverage::Runs runs;
  int back = 0, ahead = 0;

  /// Calls body(from, to) on each stretch of them.
  template <class Body>
  void for_each(Body body) const {
    for (const Run& run : runs) {
      if (run.begin + back < run.end - ahead) body(run.begin + back, run.end - ahead);
    }
  }
  int count() const {
    int total = 0;
    for_each([&](int from, int to) { total += to - from; });
    return total;
  }
};

}  // namespace panelroots
