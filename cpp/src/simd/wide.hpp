// The number types in the registers of the instruction set that this file is compiled for.
#pragma once

#include "simd/vector.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

/// A Pack and a Block both fill this many registers.
constexpr int kParts = 8 / kLanes;

template <class Stored, class T, class Part>
struct Registers {
  static constexpr int kEach = sizeof(Part) / sizeof(T);
  Part part[kParts];

  Registers() = default;
  Registers(T value) {
    for (int k = 0; k < kParts; ++k) part[k] = value - Part{};
  }
  Registers(const Stored& lanes) : Registers(at(lanes.lane)) {}

  static Registers at(const T* values) {
    Registers out;
    for (int k = 0; k < kParts; ++k) out.part[k] = load<Part>(values + k * kEach);
    return out;
  }
  void write(T* values) const {
    for (int k = 0; k < kParts; ++k) store(values + k * kEach, part[k]);
  }
  /// Over the lanes that are not NaN.
  T largest() const {
    Part most = static_cast<T>(-kInfinity) - Part{};
    for (int k = 0; k < kParts; ++k) most = where(part[k] > most, part[k], most);
    T top = most[0];
    for (int l = 1; l < kEach; ++l) top = greater<T>(top, most[l]);
    return top;
  }
  friend void put(Stored& lanes, const Registers& value) { value.write(lanes.lane); }

#define PANELROOTS_WIDE_OPERATOR(op)                                       \
  friend Registers operator op(const Registers& a, const Registers& b) {   \
    Registers out;                                                         \
    for (int k = 0; k < kParts; ++k) out.part[k] = a.part[k] op b.part[k]; \
    return out;                                                            \
  }
  PANELROOTS_WIDE_OPERATOR(+)
  PANELROOTS_WIDE_OPERATOR(-)
  PANELROOTS_WIDE_OPERATOR(*)
  PANELROOTS_WIDE_OPERATOR(/)
#undef PANELROOTS_WIDE_OPERATOR

  /// `yes` in the lanes where a > b, and `no` elsewhere, as where either is NaN.
  friend Registers if_above(const Registers& a, const Registers& b, const Registers& yes,
                            const Registers& no) {
    Registers out;
    for (int k = 0; k < kParts; ++k)
      out.part[k] = where(a.part[k] > b.part[k], yes.part[k], no.part[k]);
    return out;
  }
};

inline void put(double& target, double value) { target = value; }
inline double if_above(double a, double b, double yes, double no) { return a > b ? yes : no; }

Registers<Pack, float, Floats> widen(const Pack&);
Registers<Block, double, Vec> widen(const Block&);
double widen(double);

/// The type in which a kernel computes with a Real.
template <class Real>
using Wide = decltype(widen(*static_cast<Real*>(nullptr)));

}  // namespace panelroots::simd::PANELROOTS_ISA
