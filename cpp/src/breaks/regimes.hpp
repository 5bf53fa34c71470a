// What the break tests share: a unit's observations, its regimes, and the report of both.
#pragma once

#include "linalg/dense.hpp"
#include "panelroots/breaks.hpp"
#include "series/rows.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// The last observation of each regime but the final one, as positions in Observations.
using Dates = std::vector<int>;

/// A unit's observed values, without its gaps.
struct Observations {
  template <class Value>
  Observations(Coverage::Runs runs, Value value_at)
      : times(Rows{runs}.count()), values(times.size()) {
    if (runs.size() == 0) return;
    origin = value_at(first_row = runs.first->begin);
    Index k = 0;
    Rows{runs}.for_each_period([&](int t) {
      times[k] = static_cast<double>(t - first_row), values[k++] = value_at(t) - origin;
    });
  }
  Observations(const Variable& y, Index unit)
      : Observations(y.coverage->runs(unit), [&](Index t) { return y.values(t, unit); }) {}
  Observations(Vector of_times, Vector of_values)
      : times(std::move(of_times)), values(std::move(of_values)) {}

  int size() const { return static_cast<int>(values.size()); }
  Index row(int k) const { return first_row + static_cast<Index>(times[k]); }
  /// Those of the panel's `rows` that have observations on both sides.
  Dates dates_at(const std::vector<int>& rows) const;
  /// Writes one number an observation down a column that has the panel's rows.
  void scatter(const Vector& numbers, Grid& table, Index unit) const;

  Index first_row = 0;
  double origin = 0;  ///< the first value
  Vector times;       ///< periods since the first observation
  Vector values;      ///< less `origin`, which keeps the digits of data far from zero
};

/// Calls body(first, count) on the observations of each regime.
template <class Body>
void for_each_regime(const Dates& dates, int size, Body body) {
  int first = 0;
  for (std::size_t g = 0; g <= dates.size(); ++g) {
    const int end = g < dates.size() ? dates[g] + 1 : size;
    body(first, end - first);
    first = end;
  }
}

/// The least-squares fit of a broken trend. Under Shift::level it has a slope only if `sloped`.
Vector broken_trend(const Observations& series, const Dates& dates, Shift shift, bool sloped);

/// What a test allows of Breaks.
struct BreakLimits {
  const char* test;
  double standard_trim;
  bool slope_alone;  ///< Shift::slope
  bool picks_count;  ///< Dating::bic and Dating::lwz, and a search for more than two breaks
};

/// `breaks` with its trim set, and `count` that of the known dates. Throws OptionError
/// if it is outside `limits`.
Breaks checked(Breaks breaks, const BreakLimits& limits);
/// Throws std::invalid_argument unless each known date has a period after it.
void require_dates_inside(const Breaks& breaks, Index periods);
std::string key_of(const char* test, const Breaks& breaks);
/// floor(trim size).
int trimmed(const Breaks& breaks, int size);

/// `options` with the deterministics that a null model should allow for.
Options with_trend(Options options, Trend trend);

/// Adds the columns break_1, break_2, ... and the tables `series` and `fitted`.
void report_breaks(Outcome& outcome, const Variable& y, const std::vector<Dates>& dates,
                   Shift shift, bool sloped);

}  // namespace panelroots
