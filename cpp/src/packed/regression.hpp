// One unit's least-squares regression, in kPack replications at once.
#pragma once

#include "packed/pack.hpp"
#include "packed/plan.hpp"

namespace panelroots {

using simd::PackFit;

/// Add the regressors and then the response, accumulate, and fit; each fit overwrites the last.
/// They are numbered from the deterministics on. A series' lags must be added in rising order.
class PackedRegression {
 public:
  /// No column may need more than `rows` provides.
  void start(int terms, const Rows& rows);
  /// Row t reads values[t]. The products of `shared` columns with each other and with the
  /// deterministics are left for the caller to write.
  void add(const Pack* values, bool shared = false) { add_column(values, 0, 0, nullptr, shared); }
  /// The level a period before.
  void add_level(const PackedSeries& series, bool shared = false) {
    add_column(series.levels - 1, 1, 0, series.changes, shared);
  }
  /// A negative lag is a lead.
  void add_change(const PackedSeries& series, int lag, bool shared = false) {
    add_column(series.changes - lag, lag < 0 ? 0 : lag + 1, lag < 0 ? -lag : 0, nullptr, shared);
  }

  void accumulate();
  /// In place of accumulate(), for a caller that writes every product of `size` columns, each a
  /// sum of about `rows` terms.
  void start_products(int size, int rows);
  /// For i >= j.
  Pack& product(int i, int j) { return products_[triangle(i) + j]; }

  int size() const { return design_.terms + design_.count; }
  /// Numbered from the first that was added.
  const Pack* column(int c) const { return columns_[c].values; }
  int rows() const { return row_count_; }
  /// The trend is the period less this.
  float middle() const { return design_.middle; }

  /// On all the regressors. `level` is the one whose slope is wanted, or -1.
  const PackFit& fit(int level, bool coefficients = false);
  /// In each lane, on the first `base` + `step` * `lags` regressors and all the rows they allow.
  const PackFit& fit_nested(int base, int step, const Pack& lags, int level,
                            bool coefficients = false);
  /// After a fit on all the regressors, with coefficients: writes its residuals on its rows.
  void residuals(Pack* out) const;

 private:
  void add_column(const Pack* values, int back, int ahead, const Pack* growth, bool shared) {
    growth_[design_.count] = growth;
    columns_[design_.count++] = {values, back, ahead, 0, simd::Shift::unknown, shared};
  }
  void reserve();
  const PackFit& fit(simd::PackModel model);

  simd::PackDesign design_{};
  Rows rows_{};
  int row_count_ = 0;
  simd::PackColumn columns_[simd::kMostPackColumns];
  const Pack* growth_[simd::kMostPackColumns];
  std::vector<ProductPlan> plans_;
  std::vector<Pack> products_, work_;
  PackFit fit_;
};

/// The p up to `most` that minimises rss[p * stride] growth^p; see LagChooser::growth.
inline Pack least_penalised(const Pack* rss, int stride, int most, float growth) {
  Pack chosen;
  simd::pack_kernels().least_penalised(rss, stride, most, growth, chosen);
  return chosen;
}

}  // namespace panelroots
