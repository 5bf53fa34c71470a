#include "breaks/regimes.hpp"

#include <algorithm>

#include "linalg/least_squares.hpp"
#include "panel/key.hpp"
#include "panel/prepare.hpp"

namespace panelroots {

namespace {

/// The line that bends at each date.
Vector kinked_line(const Observations& series, const Dates& dates) {
  Matrix z(series.size(), dates.size() + 3);
  z.col(0).setOnes();
  z.col(1) = series.times;
  Index k = 2;
  for (int date : dates) {
    if (date > 0) z.col(k++) = (series.times.array() - series.times[date]).max(0.0);
  }
  z.col(k) = series.values;
  return series.values - LeastSquares(z.leftCols(k + 1)).residuals(z.leftCols(k + 1), k);
}

}  // namespace

Dates Observations::dates_at(const std::vector<int>& rows) const {
  Dates dates;
  for (int given : rows) {
    const double *begin = times.data(), time = static_cast<double>(given - first_row);
    const int before = static_cast<int>(std::upper_bound(begin, begin + size(), time) - begin);
    if (before == 0 || before == size()) continue;
    if (dates.empty() || dates.back() != before - 1) dates.push_back(before - 1);
  }
  return dates;
}

void Observations::scatter(const Vector& numbers, Grid& table, Index unit) const {
  for (int k = 0; k < size(); ++k) table(row(k), unit) = numbers[k];
}

Vector broken_trend(const Observations& series, const Dates& dates, Shift shift, bool sloped) {
  if (shift == Shift::slope) return kinked_line(series, dates);
  Vector fitted(series.size()), centred(series.size());
  for_each_regime(dates, series.size(), [&](int first, int count) {
    const auto values = series.values.segment(first, count),
               times = series.times.segment(first, count);
    auto own = fitted.segment(first, count), own_times = centred.segment(first, count);
    own.setConstant(values.mean());
    own_times = times.array() - times.mean();
    if (shift == Shift::both && count > 1)
      own += own_times.dot(values - own) / own_times.squaredNorm() * own_times;
  });
  if (shift == Shift::level && sloped && centred.any())
    fitted += centred.dot(series.values - fitted) / centred.squaredNorm() * centred;
  return fitted;
}

Breaks checked(Breaks breaks, const BreakLimits& limits) {
  const auto refuse = [&](const char* option, const char* reason) {
    throw OptionError(option, reason + std::string(" for ") + limits.test);
  };
  if (!breaks.trim) breaks.trim = limits.standard_trim;
  if (!(*breaks.trim >= 0 && *breaks.trim < 0.5)) refuse("trim", "must be from 0 to less than 0.5");
  if (breaks.shift == Shift::slope && !limits.slope_alone)
    refuse("shift", "must be in the level, or in both level and slope,");
  if (breaks.dating == Breaks::Dating::known) {
    const std::vector<int>& dates = breaks.dates;
    if (std::adjacent_find(dates.begin(), dates.end(), std::greater_equal<>()) != dates.end())
      refuse("Breaks::dates", "must increase");
    breaks.count = static_cast<int>(dates.size());
    return breaks;
  }
  breaks.dates.clear();
  if (breaks.count < 0) refuse("Breaks::count", "must not be negative");
  if (!limits.picks_count && (breaks.dating != Breaks::Dating::searched || breaks.count > 2))
    refuse("Breaks::count", "must be 0, 1 or 2, unless the dates are known,");
  return breaks;
}

void require_dates_inside(const Breaks& breaks, Index periods) {
  if (!breaks.dates.empty() && (breaks.dates.front() < 0 || breaks.dates.back() >= periods - 1))
    throw OptionError("Breaks::dates", "must be periods of the panel, and not its last");
}

std::string key_of(const char* test, const Breaks& breaks) {
  return make_key(std::string(test), breaks.dating, breaks.count, breaks.dates, breaks.shift,
                  breaks.trim.value_or(-1));
}

int trimmed(const Breaks& breaks, int size) {
  return static_cast<int>(*breaks.trim * size + 1e-9);  // 0.29 * 100 is a little under 29
}

Options with_trend(Options options, Trend trend) {
  options.trend = {trend};
  return options;
}

void report_breaks(Outcome& outcome, const Variable& y, const std::vector<Dates>& dates,
                   Shift shift, bool sloped) {
  Grid values(y.periods(), y.units(), kMissing), fitted = values;
  std::vector<std::vector<double>> columns;
  for (Index i = 0; i < y.units(); ++i) {
    const Observations series(y, i);
    for (int k = 0; k < series.size(); ++k) values(series.row(k), i) = y.values(series.row(k), i);
    series.scatter(broken_trend(series, dates[i], shift, sloped).array() + series.origin, fitted,
                   i);
    for (std::size_t b = 0; b < dates[i].size(); ++b) {
      if (b == columns.size()) columns.emplace_back(y.units(), kMissing);
      columns[b][i] = static_cast<double>(series.row(dates[i][b]));
    }
  }
  for (std::size_t b = 0; b < columns.size(); ++b)
    outcome.units.emplace_back("break_" + std::to_string(b + 1), std::move(columns[b]));
  outcome.tables.emplace_back("series", std::move(values));
  outcome.tables.emplace_back("fitted", std::move(fitted));
}

}  // namespace panelroots
