// Panels as the library sees them: rows are periods, columns are units, NaN is a missing value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace panelroots {

using Index = std::ptrdiff_t;

/// A borrowed matrix. Strides count doubles and may be negative or zero.
struct PanelView {
  const double* data = nullptr;
  Index periods = 0;
  Index units = 0;
  Index period_stride = 0;
  Index unit_stride = 0;

  double operator()(Index t, Index i) const { return data[t * period_stride + i * unit_stride]; }
};

/// An owned, row-major matrix.
struct Grid {
  Index rows = 0;
  Index cols = 0;
  std::vector<double> values;

  Grid() = default;
  Grid(Index n_rows, Index n_cols, double fill = 0.0);

  double* row(Index r) { return values.data() + r * cols; }
  const double* row(Index r) const { return values.data() + r * cols; }
  double& operator()(Index r, Index c) { return row(r)[c]; }
  double operator()(Index r, Index c) const { return row(r)[c]; }
  PanelView view() const { return {values.data(), rows, cols, cols, 1}; }
};

/// Consecutive observed periods, `end` excluded.
struct Run {
  int begin;
  int end;
};

/// Which cells of a panel are observed.
class Coverage {
 public:
  struct Runs {
    const Run* first;
    const Run* last;
    const Run* begin() const { return first; }
    const Run* end() const { return last; }
    Index size() const { return last - first; }
  };

  /// Every cell observed.
  Coverage(Index periods, Index units);
  /// Scans `values`. Throws DataError, attributed to `variable`, on an infinite or enormous value.
  explicit Coverage(const PanelView& values, int variable = 0);

  Index periods() const { return periods_; }
  Index units() const { return units_; }
  bool balanced() const { return offsets_.empty(); }
  Runs runs(Index unit) const {
    if (balanced()) return {runs_.data(), runs_.data() + 1};
    return {runs_.data() + offsets_[unit], runs_.data() + offsets_[unit + 1]};
  }
  /// Periods of `unit` that are observed together with the `lost` periods before them.
  int count(Index unit, int lost = 0) const;
  int longest() const;
  /// Equal for equal patterns.
  std::string fingerprint() const;

 private:
  Index periods_;
  Index units_;
  std::vector<Run> runs_;
  std::vector<Index> offsets_;
};

/// From a unit's first observation to its last; empty if it has none.
inline Run whole_span(const Coverage& coverage, Index unit) {
  const auto runs = coverage.runs(unit);
  return runs.size() > 0 ? Run{runs.first->begin, (runs.last - 1)->end} : Run{0, 0};
}

/// Values with their coverage.
struct Variable {
  PanelView values;
  std::shared_ptr<const Coverage> coverage;

  Index periods() const { return values.periods; }
  Index units() const { return values.units; }
};

/// What a statistic is computed from. An `x` with one column is common to all units.
struct Sample {
  Variable y;
  std::vector<Variable> x;

  Sample() = default;
  explicit Sample(const PanelView& y_values, const std::vector<PanelView>& x_values = {});

  Variable& variable(std::size_t v) { return v == 0 ? y : x[v - 1]; }
  const Variable& variable(std::size_t v) const { return v == 0 ? y : x[v - 1]; }
  std::size_t size() const { return x.size() + 1; }
};

/// The kind of a Problem or a Note, for programs that act on it or add advice of their own.
enum class Cause {
  other,
  empty,
  too_short,     ///< for the test, or for its lags and leads
  out_of_range,  ///< infinite or enormous
  no_variation,  ///< constant, linear or fitted exactly
  collinear,
  explosive,
  unbalanced,  ///< the test needs a balanced panel
  mismatched,  ///< an x does not have the shape of y
  too_few_units,
  too_many_units,
  not_one_series,
  too_many_factors,
  few_complete_periods,  ///< too few to resample whole cross-sections
  demeaned_one_series,
  far_from_zero,  ///< for a test without an intercept
  no_average,     ///< the units cancel in every period, and the method needs their mean
};

/// One thing wrong with the data. `variable` is 0 for y and j for the j-th x.
struct Problem {
  Index unit;  ///< -1 where no single unit is at fault
  std::string reason;
  int variable = 0;
  Index period = -1;  ///< set where one cell is at fault; dropping the unit is then no remedy
  Cause cause = Cause::other;
};

/// The data cannot be tested. Bad options throw OptionError.
class DataError : public std::invalid_argument {
 public:
  explicit DataError(std::vector<Problem> found);
  explicit DataError(const std::string& reason, int variable = 0)
      : DataError(std::vector<Problem>{{-1, reason, variable}}) {}
  DataError(Cause cause, const std::string& reason, int variable = 0)
      : DataError(std::vector<Problem>{{-1, reason, variable, -1, cause}}) {}

  std::vector<Problem> problems;
};

}  // namespace panelroots
