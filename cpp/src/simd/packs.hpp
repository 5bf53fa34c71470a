// Kernels for replications: each lane of a vector holds one replication, in single precision.
// Like the rest of this folder, the interface is plain data.
#pragma once

#include <cstddef>

namespace panelroots::simd {

using Index = std::ptrdiff_t;

/// Replications in a pack, whatever the instruction set.
constexpr int kPack = 16;
/// The most columns in a regression, with its deterministics and its response.
constexpr int kMostPackColumns = 64;
/// A shared column is fetched this many periods ahead, so its storage must reach that far.
constexpr int kPackLookAhead = 128;

/// One number in each of kPack replications. A series is an array of them, indexed by period.
struct alignas(64) Pack {
  float lane[kPack];
};

struct PackLag {
  int lag;
  float weight;
};

struct PackLink {
  const Pack* values;
  float weight;
};

/// One unit of a component of a SignedNull. Every array can be read `lag` entries before row 0.
struct PackRecipe {
  const float* innovations;
  const Pack* signs;
  const PackLag *ma, *ar;
  const PackLink* links;
  int ma_count, ar_count, link_count;
  Index filter_from;  ///< the filters start here, from zeros
  Index from, to;     ///< the rows that are wanted
};

/// What a column becomes when time moves on by one period. If that is known for two columns, the
/// sum of their products follows from other sums, with one correction at each end of a run.
enum class Shift : char {
  unknown,
  lagged,  ///< it becomes column `next`
  level,   ///< it grows by column `next`
};

struct PackColumn {
  const Pack* values;  ///< row t reads values[t]
  int back, ahead;     ///< the observed periods that it needs before and after a row
  int next;
  Shift shift;
  bool shared;  ///< the caller supplies its products with deterministics and other shared columns
};

/// Deterministics, then `count` columns, of which the last is the response. Matrices of products
/// are lower triangles, row by row.
struct PackDesign {
  const PackColumn* columns;
  int terms, count;
  const int* runs;  ///< begin and end of each observed run
  int run_count;
  int back, ahead;  ///< no column needs more
  float middle;     ///< the trend is the period less this
};

/// A pass over time, for the products of a column with partners [first, last) and, unless it is
/// shared, with the deterministics.
struct PackPass {
  int column, first, last;
};

struct PackPartner {
  int column, target;
};

/// The product of regressors a and b, entry `target`, from two others and the ends of the runs.
struct PackStep {
  int target, a, b, source, growth;
};

struct PackPlan {
  const PackPass* passes;
  const PackPartner* partners;
  const PackStep* steps;
  int pass_count, step_count;
};

/// A regression on a design's first `count` regressors, the deterministics among them.
struct PackModel {
  int count;
  int always;  ///< the number that every lane uses
  /// If not null, the number that each lane uses. It then also gets the rows that they allow.
  const Pack* used;
  int level;  ///< the one whose slope is wanted, or -1
  bool coefficients;
  float share;  ///< a pivot below this share of its sum of squares has lost too many digits
};

struct PackFit {
  Pack rss[kMostPackColumns], slope[kMostPackColumns];  ///< entry k uses the first k regressors
  Pack coefficients[kMostPackColumns];                  ///< 0 where unused
  Pack level_ss;     ///< of the level, purged of all other regressors
  Pack level_pivot;  ///< the same, purged only of those before it
  Pack added_rows;
  Pack sound;  ///< 1, or 0 where precision was lost
  int count;   ///< of regressors
};

/// constant + trend * (t - middle) + the sum of weights[k] * series[k][t].
struct PackSum {
  const Pack* const* series;
  const Pack* weights;
  int count;
  const Pack *constant, *trend;  ///< either may be null
  float middle;
};

struct PackKernels {
  void (*draw_steps)(const PackRecipe& recipe, Pack* steps);
  /// levels[from] = origin, and each later one adds its change.
  void (*integrate)(const Pack* changes, const Pack& origin, Index from, Index to, Pack* levels);
  /// `out` may be one of the series.
  void (*combine)(const PackSum& sum, Index from, Index to, Pack* out);
  /// out[t] += weight * series[t]
  void (*add_series)(const Pack* series, float weight, Index from, Index to, Pack* out);
  /// out[t] += values[t], in every lane.
  void (*add_values)(const float* values, Index from, Index to, Pack* out);
  /// out[j] = the sum of a[t] b[t - j], for j below `count`.
  void (*lag_products)(const Pack* a, const Pack* b, Index from, Index to, int count, Pack* out);
  /// out[t] = the sum of the `width` entries of `series` up to t, which are 0 before `from`.
  void (*moving_sums)(const Pack* series, int width, Index from, Index to, Pack* out);
  /// Carries state[0], a partial sum, and state[1], the sum of its squares, over more periods.
  void (*partial_sums)(const Pack* series, Index from, Index to, Pack* state);

  /// The products of the design's columns, over the rows that all of them have, then a zero.
  void (*products)(const PackDesign& design, const PackPlan& plan, Pack* products);
  /// `work` holds a triangle of model.count + 2 rows.
  void (*fit)(const PackDesign& design, const Pack* products, const PackModel& model, Pack* work,
              PackFit& fit);
  /// The p up to `most` that minimises rss[p * stride] growth^p.
  void (*least_penalised)(const Pack* rss, int stride, int most, float growth, Pack& chosen);
};

const PackKernels& pack_kernels();

}  // namespace panelroots::simd
