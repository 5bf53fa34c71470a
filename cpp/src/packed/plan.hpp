// The order in which the products of a regression's columns are found.
#pragma once

#include <vector>

#include "simd/packs.hpp"

namespace panelroots {

/// Entries of a lower triangle with this many rows; also where the next row begins.
constexpr int triangle(int rows) { return rows * (rows + 1) / 2; }

/// Only a column whose shift is unknown needs a pass over time against every other, and levels
/// against each other. The other products follow from those; see simd::Shift.
class ProductPlan {
 public:
  explicit ProductPlan(const simd::PackDesign& design);

  /// Whether `design` has the same pattern of columns.
  bool serves(const simd::PackDesign& design) const;
  simd::PackPlan view() const;

 private:
  int entry(int a, int b) const { return a < b ? triangle(b) + a : triangle(a) + b; }
  void add_passes();
  void add_steps();

  int terms_;
  std::vector<simd::PackColumn> columns_;
  std::vector<simd::PackPass> passes_;
  std::vector<simd::PackPartner> partners_;
  std::vector<simd::PackStep> steps_;
};

}  // namespace panelroots
