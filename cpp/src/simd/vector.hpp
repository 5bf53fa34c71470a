// The vector types of the instruction set that this translation unit is compiled for.
//
// Everything that is not standard C++ stays in this file. Kernels use arithmetic operators, v[l],
// and the functions below: `where` in place of ?:, and `reinterpret` or `convert` in place of
// casts.
#pragma once

#include "simd/kernels.hpp"

#ifndef PANELROOTS_ISA  // outside the kernels
#define PANELROOTS_ISA common
#endif
#if !defined(__GNUC__) && !defined(__clang__) && !defined(PANELROOTS_PORTABLE)
#define PANELROOTS_PORTABLE
#endif

#if defined(PANELROOTS_PORTABLE)  // compiled only once, so it may call the standard library
#include <cmath>
#include <cstring>
#include <limits>

#include "simd/plain_lanes.hpp"
#elif defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <xmmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace panelroots::simd::PANELROOTS_ISA {

#if defined(__AVX512F__) && !defined(PANELROOTS_PORTABLE)
#define PANELROOTS_AVX512
constexpr int kLanes = 8;
#elif defined(__AVX2__) && !defined(PANELROOTS_PORTABLE)
#define PANELROOTS_AVX2
constexpr int kLanes = 4;
#else
constexpr int kLanes = 2;  // SSE2 and NEON
#endif
constexpr int kFloatLanes = 2 * kLanes;

#if defined(PANELROOTS_PORTABLE)

#define PANELROOTS_INLINE inline
using Vec = PlainLanes<double, kLanes>;
using Words = PlainLanes<std::uint64_t, kLanes>;
using Floats = PlainLanes<float, kFloatLanes>;
using Ints = PlainLanes<std::int32_t, kFloatLanes>;
using Bits = PlainLanes<std::uint32_t, kFloatLanes>;
using Widened = PlainLanes<double, kFloatLanes>;

constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

inline void copy_bytes(void* to, const void* from, std::size_t n) { std::memcpy(to, from, n); }
inline void prefetch(const void*) {}
inline double square_root(double x) { return std::sqrt(x); }
inline double logarithm(double x) { return std::log(x); }

inline int lowest_bit(unsigned bits) {
  int position = 0;
  while ((bits >> position & 1) == 0) ++position;
  return position;
}

template <class T, int N>
PlainLanes<T, N> where(const PlainLanes<bool, N>& mask, PlainLanes<T, N> a, PlainLanes<T, N> b) {
  for (int l = 0; l < N; ++l) a[l] = mask[l] ? a[l] : b[l];
  return a;
}

template <class To, class T, int N>
To convert(const PlainLanes<T, N>& v) {
  To result;
  for (int l = 0; l < N; ++l) result[l] = static_cast<typename To::Lane>(v[l]);
  return result;
}

template <class To, class From>
To reinterpret(const From& v) {
  static_assert(sizeof(To) == sizeof(From));
  To result;
  copy_bytes(&result, &v, sizeof result);
  return result;
}

#else

#define PANELROOTS_INLINE inline __attribute__((always_inline))
typedef double Vec __attribute__((vector_size(8 * kLanes)));
typedef std::uint64_t Words __attribute__((vector_size(8 * kLanes)));
typedef float Floats __attribute__((vector_size(8 * kLanes)));
typedef std::int32_t Ints __attribute__((vector_size(8 * kLanes)));
typedef std::uint32_t Bits __attribute__((vector_size(8 * kLanes)));
typedef double Widened __attribute__((vector_size(16 * kLanes)));

constexpr double kNotANumber = __builtin_nan("");
constexpr double kInfinity = __builtin_inf();

inline void copy_bytes(void* to, const void* from, std::size_t n) { __builtin_memcpy(to, from, n); }
inline void prefetch(const void* address) { __builtin_prefetch(address, 0, 2); }
inline double square_root(double x) { return __builtin_sqrt(x); }
inline double logarithm(double x) { return __builtin_log(x); }

/// The position of the lowest set bit, of which there must be one.
inline int lowest_bit(unsigned bits) { return __builtin_ctz(bits); }

/// `a` in the lanes where a comparison holds, and `b` in the others.
template <class Mask, class V>
inline V where(Mask mask, V a, V b) {
  return mask ? a : b;
}

/// The same values in another type.
template <class To, class From>
inline To convert(From v) {
  return __builtin_convertvector(v, To);
}

/// The same bits in another type.
template <class To, class From>
inline To reinterpret(From v) {
  return (To)v;
}

#endif

inline Vec splat(double value) { return value - Vec{}; }

template <class V = Vec, class T>
inline V load(const T* source) {
  V v;
  static_assert(sizeof v[0] == sizeof(T), "name the vector, as in load<Floats>");
  copy_bytes(&v, source, sizeof v);
  return v;
}

template <class T, class V>
inline void store(T* target, V v) {
  static_assert(sizeof v[0] == sizeof(T));
  copy_bytes(target, &v, sizeof v);
}

/// Writes kFloatLanes doubles.
inline void store_widened(double* target, Floats v) { store(target, convert<Widened>(v)); }

inline Floats square_root(Floats v) {
#if defined(PANELROOTS_PORTABLE)
  for (float& lane : v.lanes) lane = std::sqrt(lane);
  return v;
#elif defined(__AVX512F__)
  return _mm512_maskz_sqrt_ps(0xffff, v);
#elif defined(__AVX2__)
  return _mm256_sqrt_ps(v);
#elif defined(__SSE2__)
  return _mm_sqrt_ps(v);
#elif defined(__aarch64__)
  return vsqrtq_f32(v);
#else
  for (int l = 0; l < kFloatLanes; ++l) v[l] = __builtin_sqrtf(v[l]);
  return v;
#endif
}

/// The first `count` entries of `source`, then zeros.
inline Vec load_first(const double* source, Index count) {
#if defined(PANELROOTS_AVX512)
  return _mm512_maskz_loadu_pd(static_cast<__mmask8>((1u << count) - 1), source);
#elif defined(PANELROOTS_AVX2)
  return _mm256_maskload_pd(
      source, _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_setr_epi64x(0, 1, 2, 3)));
#else
  Vec v{};
  for (int l = 0; l < kLanes; ++l) v[l] = l < count ? source[l] : 0.0;
  return v;
#endif
}

/// Entry `offset` of each lane's array.
inline Vec gather(const double* const* lanes, Index offset) {
#if defined(PANELROOTS_AVX512)
  return Vec{lanes[0][offset], lanes[1][offset], lanes[2][offset], lanes[3][offset],
             lanes[4][offset], lanes[5][offset], lanes[6][offset], lanes[7][offset]};
#elif defined(PANELROOTS_AVX2)
  return Vec{lanes[0][offset], lanes[1][offset], lanes[2][offset], lanes[3][offset]};
#else
  Vec v{};
  for (int l = 0; l < kLanes; ++l) v[l] = lanes[l][offset];
  return v;
#endif
}

template <class Mask>
inline Vec one_if(Mask holds) {
  return where(holds, splat(1), Vec{});
}

inline Vec magnitude(Vec v) { return where(v < 0, -v, v); }

inline double total(Vec v) {
#if defined(PANELROOTS_AVX512)
  return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
#elif defined(PANELROOTS_AVX2)
  return (v[0] + v[2]) + (v[1] + v[3]);
#else
  return v[0] + v[1];
#endif
}

/// Bit l is set where lane l is not NaN.
inline unsigned observed_bits(Vec v) {
#if defined(PANELROOTS_AVX512)
  return _mm512_cmp_pd_mask(v, v, _CMP_ORD_Q);
#elif defined(PANELROOTS_AVX2)
  return static_cast<unsigned>(_mm256_movemask_pd(_mm256_cmp_pd(v, v, _CMP_ORD_Q)));
#else
  return (v[0] == v[0] ? 1u : 0u) | (v[1] == v[1] ? 2u : 0u);
#endif
}

template <class T>
inline T lesser(T a, T b) {
  return b < a ? b : a;
}

template <class T>
inline T greater(T a, T b) {
  return a < b ? b : a;
}

/// The next units of a panel, one a lane. Lanes past the last of the `left` units repeat it.
struct UnitLanes {
  UnitLanes(const double* first, Index unit_stride, Index left)
      : width(static_cast<int>(lesser<Index>(kLanes, left))),
        adjacent(unit_stride == 1 && width == kLanes) {
    for (int l = 0; l < kLanes; ++l) starts[l] = first + lesser(l, width - 1) * unit_stride;
  }

  Vec at(Index offset) const {
    return adjacent ? load(starts[0] + offset) : gather(starts, offset);
  }

  int width;
  bool adjacent;
  const double* starts[kLanes];
};

extern const AllSeriesKernels series_table;
template <class Real>
void eliminate(const Elimination<Real>& job);
void filter(const Arma& arma, Pack* out);
void summarise_rows(const RowSummaryJob& job, Index units, RowSummary* out);
Index break_scratch(const BreakScan& job);
BreakFit scan_breaks(const BreakScan& job, double* scratch);
void normals(std::uint64_t* states, Index steps, double* out);

}  // namespace panelroots::simd::PANELROOTS_ISA
