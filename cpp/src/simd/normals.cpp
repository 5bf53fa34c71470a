// Box and Muller's (1958) transform on xoshiro256++ (Blackman and Vigna 2021).
//
// It uses single precision and only correctly rounded operations, and is compiled without fused
// multiply-adds, so every processor draws the same numbers. Draws reach 6.66 standard deviations.
#include "simd/vector.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

constexpr int kStreams = 8;

Bits next_bits(Words (&s)[4]) {
  const Words sum = s[0] + s[3], result = ((sum << 23) | (sum >> 41)) + s[0], shifted = s[1] << 17;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = (s[3] << 45) | (s[3] >> 19);
  return reinterpret<Bits>(result);
}

/// sqrt(-2 ln u), with u = m 2^e, m near 1, and ln m = 2 artanh((m - 1) / (m + 1)).
Floats radius(Bits bits) {
  constexpr std::int32_t kRootHalf = 0x3f3504f3;
  const Floats u = (convert<Floats>(reinterpret<Ints>(bits >> 1)) + 0.5f) * 0x1p-31f;
  const Ints offset = reinterpret<Ints>(u) - kRootHalf;
  const Floats e = convert<Floats>(offset >> 23);
  const Floats m = reinterpret<Floats>((offset & 0x7fffff) + kRootHalf);
  const Floats s = (1.0f - m) / (m + 1.0f), s2 = s * s;
  const Floats series =
      4.0f + s2 * (4.0f / 3 + s2 * (4.0f / 5 + s2 * (4.0f / 7 + s2 * (4.0f / 9))));
  return square_root(s * series - e * 1.3862943611f);
}

}  // namespace

void normals(std::uint64_t* states, Index steps, double* out) {
  for (int first = 0; first < kStreams; first += kLanes) {
    Words s[4];
    for (int k = 0; k < 4; ++k) s[k] = load<Words>(states + k * kStreams + first);
    for (Index step = 0; step < steps; ++step) {
      const Floats r = radius(next_bits(s));
      // An angle within 45 degrees of east; one bit mirrors it to the west, one swaps the axes.
      const Bits bits = next_bits(s);
      const Floats x =
          (convert<Floats>(reinterpret<Ints>(bits) >> 9) + 0.5f) * (0.78539816340f * 0x1p-22f);
      const Floats x2 = x * x;
      const Floats sine = x + x * x2 * (-1.0f / 6 + x2 * (1.0f / 120 + x2 * (-1.0f / 5040)));
      const Floats cosine =
          1.0f + x2 * (-0.5f + x2 * (1.0f / 24 + x2 * (-1.0f / 720 + x2 * (1.0f / 40320))));
      const Bits a = reinterpret<Bits>(r * cosine) ^ (bits << 31), b = reinterpret<Bits>(r * sine);
      const Bits swap = (a ^ b) & reinterpret<Bits>(reinterpret<Ints>(bits << 30) >> 31);
      double* target = out + step * kNormalsPerStep + 2 * first;
      store_widened(target, reinterpret<Floats>(a ^ swap));
      store_widened(target + 2 * kStreams, reinterpret<Floats>(b ^ swap));
    }
    for (int k = 0; k < 4; ++k) store(states + k * kStreams + first, s[k]);
  }
}

}  // namespace panelroots::simd::PANELROOTS_ISA
