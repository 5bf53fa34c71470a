// A vector in standard C++, for compilers without the vector extensions of GCC and Clang.
#pragma once

namespace panelroots::simd {

template <class T, int N>
struct PlainLanes {
  using Lane = T;
  using Mask = PlainLanes<bool, N>;

  PlainLanes() = default;
  /// Implicit, so that a scalar can stand on either side of an operator.
  PlainLanes(T value) {
    for (T& lane : lanes) lane = value;
  }

  T& operator[](int l) { return lanes[l]; }
  T operator[](int l) const { return lanes[l]; }

#define PANELROOTS_LANEWISE(Result, op)                                 \
  friend Result operator op(const PlainLanes& a, const PlainLanes& b) { \
    Result result;                                                      \
    for (int l = 0; l < N; ++l) result[l] = a[l] op b[l];               \
    return result;                                                      \
  }
#define PANELROOTS_ARITHMETIC(op)     \
  PANELROOTS_LANEWISE(PlainLanes, op) \
  PlainLanes& operator op## = (const PlainLanes& b) { return *this = *this op b; }

  PANELROOTS_ARITHMETIC(+)
  PANELROOTS_ARITHMETIC(-)
  PANELROOTS_ARITHMETIC(*)
  PANELROOTS_ARITHMETIC(/)
  PANELROOTS_ARITHMETIC(&)
  PANELROOTS_ARITHMETIC(|)
  PANELROOTS_ARITHMETIC(^)
  PANELROOTS_ARITHMETIC(<<)
  PANELROOTS_ARITHMETIC(>>)
  PANELROOTS_LANEWISE(Mask, ==)
  PANELROOTS_LANEWISE(Mask, !=)
  PANELROOTS_LANEWISE(Mask, <)
  PANELROOTS_LANEWISE(Mask, <=)
  PANELROOTS_LANEWISE(Mask, >)
  PANELROOTS_LANEWISE(Mask, >=)
#undef PANELROOTS_ARITHMETIC
#undef PANELROOTS_LANEWISE

  PlainLanes operator-() const { return *this * T(-1); }
  PlainLanes operator~() const { return *this ^ T(-1); }

  T lanes[N];
};

}  // namespace panelroots::simd
