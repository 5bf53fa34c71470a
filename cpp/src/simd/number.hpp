// Arithmetic that is the same for a double and for lanes. It uses the vectors that every processor
// has, so loops over time belong in the kernels.
#pragma once

#include <cmath>
#include <type_traits>

#include "simd/wide.hpp"

namespace panelroots {

using simd::Block;
using simd::Pack;

template <class Real>
inline constexpr int kLaneCount = 1;
template <class T, int N>
inline constexpr int kLaneCount<simd::Lanes<T, N>> = N;

/// Whether Real has single precision.
template <class Real>
inline constexpr bool kSingle = std::is_same_v<Real, Pack>;

/// A parameter that takes a Real, or a number for every lane.
template <class Real>
using Also = const std::common_type_t<Real>&;

/// Reads one lane of any number, or writes it.
struct Lane {
  int index = 0;

  double operator()(double x) const { return x; }
  template <class T, int N>
  double operator()(const simd::Lanes<T, N>& x) const {
    return x.lane[index];
  }
  template <class Real>
  int whole(const Real& x) const {
    return static_cast<int>((*this)(x));
  }
  void set(double& x, double value) const { x = value; }
  template <class T, int N>
  void set(simd::Lanes<T, N>& x, double value) const {
    x.lane[index] = static_cast<T>(value);
  }
};

template <class Real, class Body>
void for_each_lane(Body body) {
  for (int l = 0; l < kLaneCount<Real>; ++l) body(Lane{l});
}

/// value(lane) in each lane.
template <class Real, class Value>
Real by_lane(Value value) {
  Real result;
  for_each_lane<Real>([&](Lane lane) { lane.set(result, value(lane)); });
  return result;
}

/// f of each lane of the arguments, in their own precision.
template <class F, class Real, class... More>
Real lanewise(F f, const Real& a, const More&... more) {
  if constexpr (kLaneCount<Real> == 1) {
    return f(a, more...);
  } else {
    Real result;
    for (int l = 0; l < kLaneCount<Real>; ++l) result.lane[l] = f(a.lane[l], more.lane[l]...);
    return result;
  }
}

namespace simd {

using PANELROOTS_ISA::Wide;

template <class Real>
PANELROOTS_INLINE Real stored(const Wide<Real>& value) {
  Real result;
  put(result, value);
  return result;
}

#define PANELROOTS_OPERATOR(op)                                                           \
  template <class T, int N, class Real = Lanes<T, N>>                                     \
  PANELROOTS_INLINE Real operator op(const Lanes<T, N>& a, Also<Real> b) {                \
    return stored<Real>(Wide<Real>(a) op b);                                              \
  }                                                                                       \
  template <class T, int N, class Real = Lanes<T, N>>                                     \
  PANELROOTS_INLINE Real operator op(double a, const Lanes<T, N>& b) {                    \
    return stored<Real>(Wide<Real>(static_cast<T>(a)) op b);                              \
  }                                                                                       \
  template <class T, int N>                                                               \
  PANELROOTS_INLINE Lanes<T, N>& operator op## = (Lanes<T, N> & a, Also<Lanes<T, N>> b) { \
    return a = a op b;                                                                    \
  }
PANELROOTS_OPERATOR(+)
PANELROOTS_OPERATOR(-)
PANELROOTS_OPERATOR(*)
PANELROOTS_OPERATOR(/)
#undef PANELROOTS_OPERATOR

template <class T, int N>
Lanes<T, N> operator-(const Lanes<T, N>& a) {
  return 0 - a;
}

}  // namespace simd

/// `yes` where a > b, and `no` elsewhere, as where either is NaN.
template <class Real>
PANELROOTS_INLINE Real if_above(const Real& a, Also<Real> b, Also<Real> yes, Also<Real> no) {
  if constexpr (kLaneCount<Real> == 1) {
    return a > b ? yes : no;
  } else {
    using W = simd::Wide<Real>;
    return simd::stored<Real>(if_above(W(a), W(b), W(yes), W(no)));
  }
}

template <class Real>
Real lesser(const Real& a, Also<Real> b) {
  return if_above(a, b, b, a);
}
template <class Real>
Real greater(const Real& a, Also<Real> b) {
  return if_above(b, a, b, a);
}
template <class Real>
Real magnitude(const Real& a) {
  return greater(a, -a);
}
template <class Real>
Real square_root(const Real& a) {
  return lanewise([](auto x) { return std::sqrt(x); }, a);
}
template <class Real>
Real logarithm(const Real& a) {
  return lanewise([](auto x) { return std::log(x); }, a);
}
template <class Real>
Real exponential(const Real& a) {
  return lanewise([](auto x) { return std::exp(x); }, a);
}

/// Over the lanes that are not NaN.
template <class Real>
double largest(const Real& a) {
  if constexpr (kLaneCount<Real> == 1) {
    return a;
  } else {
    return simd::Wide<Real>(a).largest();
  }
}
template <class Real>
double smallest(const Real& a) {
  return -largest(-a);
}

/// Calls body(value, mask) for each whole number that some lane holds; `mask` is 1 in those lanes.
template <class Real, class Body>
void for_each_value(const Real& values, Body body) {
  for (double value = smallest(values), last = largest(values); value <= last; ++value) {
    const Real mask = if_above(magnitude(values - value), 0, 0, 1);
    if (largest(mask) > 0) body(static_cast<int>(value), mask);
  }
}

template <class Real>
const simd::SeriesKernels<Real>& series_kernels() {
  return simd::kernels().series;
}

}  // namespace panelroots
