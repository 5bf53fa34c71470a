// Box and Muller's (1958) transform on xoshiro256++ (Blackman and Vigna 2021).
//
// It uses single precision and only correctly rounded operations, and is compiled without fused
// multiply-adds, so every processor draws the same numbers. Draws reach 6.66 standard deviations.
#include "simd/vector.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

typedef std::uint64_t Words __attribute__((vector_size(8 * kLanes)));
typedef std::uint32_t Bits __attribute__((vector_size(8 * kLanes)));
typedef std::int32_t Ints __attribute__((vector_size(8 * kLanes)));
typedef float Floats __attribute__((vector_size(8 * kLanes)));
typedef double Widened __attribute__((vector_size(16 * kLanes)));

constexpr int kStreams = 8;

Bits next_bits(Words (&s)[4]) {
  const Words sum = s[0] + s[3], result = ((sum << 23) | (sum >> 41)) + s[0], shifted = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = (s[3] << 45) | (s[3] >> 19);
  return (Bits)result;
}

Floats square_root(Floats v) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_ps(0xffff, v);
#elif defined(__AVX2__)
  return _mm256_sqrt_ps(v);
#elif defined(__SSE2__)
  return _mm_sqrt_ps(v);
#else
  for (int l = 0; l < 2 * kLanes; ++l) v[l] = __builtin_sqrtf(v[l]);
  return v;
#endif
}

/// sqrt(-2 ln u), with u = m 2^e, m near 1, and ln m = 2 artanh((m - 1) / (m + 1)).
Floats radius(Bits bits) {
  constexpr std::int32_t kRootHalf = 0x3f3504f3;
  const Floats u = (__builtin_convertvector((Ints)(bits >> 1), Floats) + 0.5f) * 0x1p-31f;
  const Ints offset = (Ints)u - kRootHalf;
  const Floats e = __builtin_convertvector(offset >> 23, Floats);
  const Floats m = (Floats)((offset & 0x7fffff) + kRootHalf);
  const Floats s = (1.0f - m) / (m + 1.0f), s2 = s * s;
  const Floats series =
      4.0f + s2 * (4.0f / 3 + s2 * (4.0f / 5 + s2 * (4.0f / 7 + s2 * (4.0f / 9))));
  return square_root(s * series - e * 1.3862943611f);
}

void store_widened(double* target, Floats v) {
  const Widened wide = __builtin_convertvector(v, Widened);
  __builtin_memcpy(target, &wide, sizeof wide);
}

}  // namespace

void normals(std::uint64_t* states, Index steps, double* out) {
  for (int first = 0; first < kStreams; first += kLanes) {
    Words s[4];
    for (int k = 0; k < 4; ++k)
      __builtin_memcpy(&s[k], states + k * kStreams + first, sizeof(Words));
    for (Index step = 0; step < steps; ++step) {
      const Floats r = radius(next_bits(s));
      // An angle within 45 degrees of east; one bit mirrors it to the west, one swaps the axes.
      const Bits bits = next_bits(s);
      const Floats x =
          (__builtin_convertvector((Ints)bits >> 9, Floats) + 0.5f) * (0.78539816340f * 0x1p-22f);
      const Floats x2 = x * x;
      const Floats sine = x + x * x2 * (-1.0f / 6 + x2 * (1.0f / 120 + x2 * (-1.0f / 5040)));
      const Floats cosine =
          1.0f + x2 * (-0.5f + x2 * (1.0f / 24 + x2 * (-1.0f / 720 + x2 * (1.0f / 40320))));
      const Bits a = (Bits)(r * cosine) ^ (bits << 31), b = (Bits)(r * sine);
      const Bits swap = (a ^ b) & (Bits)((Ints)(bits << 30) >> 31);
      double* target = out + step * kNormalsPerStep + 2 * first;
      store_widened(target, (Floats)(a ^ swap));
      store_widened(target + 2 * kStreams, (Floats)(b ^ swap));
    }
    for (int k = 0; k < 4; ++k)
      __builtin_memcpy(states + k * kStreams + first, &s[k], sizeof(Words));
  }
}

}  // namespace panelroots::simd::PANELROOTS_ISA
