#include "packed/regression.hpp"

#include <algorithm>
#include <cmath>

namespace panelroots {

namespace {

/// A sum of n products errs by about 2e-8 sqrt(n) of their size, so a pivot that is left with this
/// share of it, times sqrt(n), is still good to a thousandth.
constexpr float kPackPivotShare = 2e-5f;

}  // namespace

void PackedRegression::start(int terms, const Rows& rows) {
  rows_ = rows;
  row_count_ = rows.count();
  const int middle = (rows.runs.first->begin + rows.back + (rows.runs.last - 1)->end) / 2;
  design_ = {columns_,
             terms,
             0,
             &rows.runs.first->begin,
             static_cast<int>(rows.runs.size()),
             rows.back,
             rows.ahead,
             static_cast<float>(middle)};
}

void PackedRegression::start_products(int size, int rows) {
  design_ = {columns_, 0, 0, nullptr, 0, 0, 0, 0};
  row_count_ = rows;
  while (design_.count < size) add(nullptr);
  reserve();
}

void PackedRegression::reserve() {
  const std::size_t needed = static_cast<std::size_t>(triangle(size() + 1));
  if (work_.size() < needed) work_.resize(needed), products_.resize(needed);
}

void PackedRegression::accumulate() {
  const int count = design_.count;
  for (int c = 0; c < count; ++c) {
    const Pack* wanted = growth_[c] ? growth_[c] : columns_[c].values + 1;
    for (int step = 1; step < count; ++step) {  // it is nearly always just before
      const int other = c >= step ? c - step : c - step + count;
      if (columns_[other].values != wanted) continue;
      columns_[c].shift = growth_[c] ? simd::Shift::level : simd::Shift::lagged;
      columns_[c].next = other;
      break;
    }
  }
  reserve();
  auto plan = std::find_if(plans_.begin(), plans_.end(),
                           [&](const ProductPlan& known) { return known.serves(design_); });
  if (plan == plans_.end()) plan = plans_.emplace(plan, design_);
  simd::pack_kernels().products(design_, plan->view(), products_.data());
}

const PackFit& PackedRegression::fit(int level, bool coefficients) {
  return fit({size() - 1, size() - 1, nullptr, level, coefficients, 0});
}

const PackFit& PackedRegression::fit_nested(int base, int step, const Pack& lags, int level,
                                            bool coefficients) {
  const Pack used = same_pack(base) + step * lags;
  return fit({largest_lane(used), base, &used, level, coefficients, 0});
}

const PackFit& PackedRegression::fit(simd::PackModel model) {
  model.share = kPackPivotShare * std::sqrt(static_cast<float>(row_count_));
  simd::pack_kernels().fit(design_, products_.data(), model, work_.data(), fit_);
  return fit_;
}

void PackedRegression::residuals(Pack* out) const {
  const int terms = design_.terms;
  const Pack* series[simd::kMostPackColumns];
  Pack weights[simd::kMostPackColumns];
  for (int c = 0; c < design_.count; ++c) series[c] = columns_[c].values;
  for (int k = 0; k + 1 < size(); ++k) weights[k] = -fit_.coefficients[k];
  weights[size() - 1] = same_pack(1);
  const simd::PackSum sum{series,
                          weights + terms,
                          design_.count,
                          terms > 0 ? weights : nullptr,
                          terms > 1 ? weights + 1 : nullptr,
                          design_.middle};
  rows_.for_each([&](Index from, Index to) { simd::pack_kernels().combine(sum, from, to, out); });
}

}  // namespace panelroots
