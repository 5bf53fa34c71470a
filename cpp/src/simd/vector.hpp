// The vector type of the instruction set that this translation unit is compiled for.
#pragma once

#include "simd/kernels.hpp"

#if defined(__SSE2__)
#include <immintrin.h>
#endif

namespace panelroots::simd::PANELROOTS_ISA {

#if defined(__AVX512F__)
constexpr int kLanes = 8;
#elif defined(__AVX2__)
constexpr int kLanes = 4;
#else
constexpr int kLanes = 2;
#endif

typedef double Vec __attribute__((vector_size(8 * kLanes)));

inline Vec splat(double value) { return value - Vec{}; }

inline Vec load(const double* source) {
  Vec v;
  __builtin_memcpy(&v, source, sizeof v);
  return v;
}

inline void store(double* target, Vec v) { __builtin_memcpy(target, &v, sizeof v); }

/// The first `count` entries of `source`, then zeros.
inline Vec load_first(const double* source, Index count) {
#if defined(__AVX512F__)
  return _mm512_maskz_loadu_pd(static_cast<__mmask8>((1u << count) - 1), source);
#else
  Vec v{};
  for (int l = 0; l < kLanes; ++l) v[l] = l < count ? source[l] : 0.0;
  return v;
#endif
}

/// Entry `offset` of each lane's array.
inline Vec gather(const double* const* lanes, Index offset) {
#if defined(__AVX512F__)
  return Vec{lanes[0][offset], lanes[1][offset], lanes[2][offset], lanes[3][offset],
             lanes[4][offset], lanes[5][offset], lanes[6][offset], lanes[7][offset]};
#elif defined(__AVX2__)
  return Vec{lanes[0][offset], lanes[1][offset], lanes[2][offset], lanes[3][offset]};
#else
  return Vec{lanes[0][offset], lanes[1][offset]};
#endif
}

inline double total(Vec v) {
#if defined(__AVX512F__)
  return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
#elif defined(__AVX2__)
  return (v[0] + v[2]) + (v[1] + v[3]);
#else
  return v[0] + v[1];
#endif
}

/// Bit l is set where lane l is not NaN.
inline unsigned observed_bits(Vec v) {
#if defined(__AVX512F__)
  return _mm512_cmp_pd_mask(v, v, _CMP_ORD_Q);
#elif defined(__AVX2__)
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

Index lane_scratch(const LaneJob& job);
void fit_lanes(const LaneJob& job, Index first, Index last, double* scratch, void* state);
void normals(std::uint64_t* states, Index steps, double* out);

}  // namespace panelroots::simd::PANELROOTS_ISA
