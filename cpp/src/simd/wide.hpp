// A Pack in the registers of the instruction set that this translation unit is compiled for.
#pragma once

#include "simd/packs.hpp"
#include "simd/vector.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

constexpr int kParts = kPack / kFloatLanes;

struct Wide {
  Floats part[kParts];

  Wide() = default;
  Wide(float value) {
    for (int k = 0; k < kParts; ++k) part[k] = value - Floats{};
  }
  Wide(const Pack& pack) {
    for (int k = 0; k < kParts; ++k) part[k] = load<Floats>(pack.lane + k * kFloatLanes);
  }
};

inline void put(Pack& pack, const Wide& value) {
  for (int k = 0; k < kParts; ++k) store(pack.lane + k * kFloatLanes, value.part[k]);
}

#define PANELROOTS_WIDE_OPERATOR(op)                                       \
  inline Wide operator op(const Wide& a, const Wide& b) {                  \
    Wide out;                                                              \
    for (int k = 0; k < kParts; ++k) out.part[k] = a.part[k] op b.part[k]; \
    return out;                                                            \
  }
PANELROOTS_WIDE_OPERATOR(+)
PANELROOTS_WIDE_OPERATOR(-)
PANELROOTS_WIDE_OPERATOR(*)
PANELROOTS_WIDE_OPERATOR(/)
#undef PANELROOTS_WIDE_OPERATOR

/// `yes` in the lanes where a > b, and `no` elsewhere, as where either is NaN.
inline Wide if_above(const Wide& a, const Wide& b, const Wide& yes, const Wide& no) {
  Wide out;
  for (int k = 0; k < kParts; ++k)
    out.part[k] = where(a.part[k] > b.part[k], yes.part[k], no.part[k]);
  return out;
}

constexpr int triangle(int rows) { return rows * (rows + 1) / 2; }

void pack_products(const PackDesign& design, const PackPlan& plan, Pack* products);
void pack_least_penalised(const Pack* rss, int stride, int most, float growth, Pack& chosen);
void pack_lag_products(const Pack* a, const Pack* b, Index from, Index to, int count, Pack* out);
void pack_fit(const PackDesign& design, const Pack* products, const PackModel& model, Pack* work,
              PackFit& fit);

}  // namespace panelroots::simd::PANELROOTS_ISA
