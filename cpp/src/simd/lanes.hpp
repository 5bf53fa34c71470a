// The number types of the formulas, and the loops over time that are tuned for each of them.
//
// A formula is a template on a type Real. That is a double for the user's data, a Pack for 16
// replications of one unit, or a Block for eight of the user's units that have the same rows.
#pragma once

#include <cstddef>

namespace panelroots::simd {

using Index = std::ptrdiff_t;

template <class T, int N>
struct alignas(64) Lanes {
  Lanes() = default;
  Lanes(double value) {
    for (T& each : lane) each = static_cast<T>(value);
  }
  T lane[N];
};

using Pack = Lanes<float, 16>;
using Block = Lanes<double, 8>;

/// What a column becomes a period later. Where that is known for two columns, the sum of their
/// products follows from other sums, with one correction at each end of a run.
enum class Shift { unknown, lagged, level };

template <class Real>
struct Column {
  const Real* values;
  Shift shift;
  int next;  ///< the column that a lagged one becomes, or by which a level grows; -1 for none
};

/// A regression's cross-products, but for those among its first `known` columns.
template <class Real>
struct Products {
  const Column<Real>* columns;
  int size, known;
  Real* sums;           ///< a lower triangle, row by row
  Real* work;           ///< room for 2 `size`
  const Real** others;  ///< room for `size`
};

/// Least squares from cross-products, which are a lower triangle stored row by row.
template <class Real>
struct Elimination {
  int count;                        ///< of regressors
  int level;                        ///< the one whose slope is wanted, or -1
  const Real *products, *response;  ///< among the regressors, and theirs with the response
  const Real* total_ss;
  Real* work;          ///< room for a triangle of count + 3 rows
  const Real* floors;  ///< a pivot below its floor has lost too many digits
  const Real* used;    ///< 1 or 0 for each regressor; null if all are used
  Real *rss, *slope;   ///< entry k uses the first k regressors
  Real* coefficients;  ///< may be null
  Real* level_ss;      ///< purged of all other regressors
  Real* rank;          ///< the number of leading pivots above their floors, the response's included
};

template <class Real>
struct SeriesKernels {
  /// sums[k] += the sum over [from, to) of a[t] others[k][t].
  void (*add_dots)(const Real* a, const Real* const* others, int count, Index from, Index to,
                   Real* sums);
  /// out[t] = the sum of weights[k] series[k][t]; `out` may be one of the series.
  void (*combine)(const Real* const* series, const Real* weights, int count, Index from, Index to,
                  Real* out);
  /// out[t] = sum += series[t].
  void (*cumulate)(const Real* series, Index from, Index to, Real& sum, Real* out);
  /// Adds one stretch of rows; the sums are complete after the `last`.
  void (*add_products)(const Products<Real>& job, Index from, Index to, bool last);
  void (*eliminate)(const Elimination<Real>& job);
};

/// An Arma runs in blocks of this many periods, so its arrays must reach a whole block.
constexpr int kArmaBlock = 4;

/// w(t) = sum of ar[j] w(t - 1 - j) + e(t) + sum of ma[j] e(t - 1 - j), e = innovations * signs.
/// Each series can be read as far before period 0 as it has lags, and `ar` ends in a block of
/// zeros.
struct Arma {
  const float* innovations;
  const Pack* signs;
  const float *ar, *ma;
  int ar_count, ma_count;
  Index periods;
};

}  // namespace panelroots::simd
