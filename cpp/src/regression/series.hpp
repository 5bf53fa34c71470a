// One unit's series on the panel's calendar, NaN where missing, and regressions built from them.
#pragma once

#include "linalg/least_squares.hpp"
#include "panelroots/options.hpp"
#include "series/fault.hpp"

namespace panelroots {

/// With `from_first`, less its first observation, which keeps the digits of data far from zero.
Vector series_of(const Variable& variable, Index unit, bool from_first = false);
/// Entry t is s[t] - s[t - 1].
Vector differences(const VectorRef& s);
/// Less the least-squares fit on `terms` deterministics.
Vector detrended(const VectorRef& s, int terms);
/// Each column's running sum.
Matrix cumulated(Matrix steps);
Index observed_count(const VectorRef& s);
/// From the first observation to the last, with zeros in the gaps.
Vector zero_filled(const VectorRef& s);

/// A regression whose rows are the periods in which every column is observed.
class Design {
 public:
  /// Begins with `terms` deterministics. The series added must outlive `build`.
  Design(Index periods, int terms) : periods_(periods), terms_(terms) { columns_.reserve(32); }

  /// A negative lag is a lead. The response comes last.
  Design& add(const Vector& series, int lag = 0);
  Design& add_lags(const Vector& series, int first, int last);
  /// Limits the rows to those where this lag is observed, without adding a column.
  Design& require(const Vector& series, int lag = 0);

  Index columns() const { return terms_ + static_cast<Index>(columns_.size()); }
  /// Finds the rows, and says whether they leave kFewestDegrees degrees of freedom.
  bool feasible();
  /// Throws UnitFault unless feasible.
  Matrix build();

  const std::vector<int>& rows() const { return rows_; }
  /// One value a row, placed on the calendar.
  Vector scatter(const VectorRef& values) const;

 private:
  struct Column {
    const double* series;
    int lag;
  };
  void find_rows();

  Index periods_;
  int terms_;
  std::vector<Column> columns_, required_;
  std::vector<int> rows_;
  bool rows_known_ = false;
};

/// Throws UnitFault unless the first `k` regressors are independent and leave an error.
void require_sound(const LeastSquares& fit, Index k);

}  // namespace panelroots
