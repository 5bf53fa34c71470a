#include "panel/screening.hpp"

#include <algorithm>
#include <cmath>

namespace panelroots {

namespace {

constexpr Index kScreenedRows = 40, kScreenedUnits = 256, kReadWhole = 100'000;

/// Golden-ratio steps fall in with no season.
std::vector<Index> screened_rows(Index periods) {
  std::vector<Index> rows;
  for (Index k = 0; k < std::min(periods - 2, kScreenedRows); ++k) {
    const double share = std::fmod(k * (std::sqrt(5.0) - 1) / 2, 1.0);
    rows.push_back(1 +
                   (periods - 2 <= kScreenedRows ? k : static_cast<Index>(share * (periods - 2))));
  }
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  return rows;
}

/// Whether at least five of the rows have several units, and no row has two values.
bool units_agree(const PanelView& values, const std::vector<Index>& rows) {
  int shared = 0;
  for (const Index t : rows) {
    Index seen = 0;
    double first = 0;
    for (Index i = 0; i < values.units; ++i) {
      if (std::isnan(values(t, i))) continue;
      if (seen++ == 0) first = values(t, i);
      if (values(t, i) != first) return false;
    }
    shared += seen > 1;
  }
  return shared >= 5;
}

}  // namespace

Screening screen_rows(const PanelView& values) {
  const std::vector<Index> rows = screened_rows(values.periods);
  std::vector<double> weights;
  for (std::size_t k = 1; k <= rows.size(); ++k) {
    const auto square = static_cast<double>(k * k);
    weights.insert(weights.end(), {std::cos(square), std::cos(std::sqrt(2.0) * square)});
  }
  Screening found;
  found.lowest = HUGE_VAL;
  bool ragged = false;
  std::vector<std::pair<double, Index>> marks;  // each is free of its unit's level and scale
  for (Index first = 0; first < values.units; first += kScreenedUnits) {
    const Index count = std::min(kScreenedUnits, values.units - first);
    double one[kScreenedUnits] = {}, other[kScreenedUnits] = {}, straight[kScreenedUnits] = {},
           missing[kScreenedUnits] = {}, lowest[kScreenedUnits];
    std::fill_n(lowest, count, HUGE_VAL);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      for (Index u = 0, t = rows[k]; u < count; ++u) {
        const double now = values(t, first + u), change = now - values(t - 1, first + u);
        const double bend = values(t + 1, first + u) - now - change;
        const double known = change == change ? change : 0.0;
        one[u] += weights[2 * k] * known;
        other[u] += weights[2 * k + 1] * known;
        straight[u] += std::abs(bend) <= 0.02 * std::abs(change) ? 1.0 : 0.0;
        missing[u] += change == change ? 0.0 : 1.0;
        lowest[u] = now < lowest[u] ? now : lowest[u];
      }
    }
    for (Index u = 0; u < count; ++u) {
      ragged = ragged || missing[u] > 0;
      found.lowest = std::min(found.lowest, lowest[u]);
      if (straight[u] >= 3) found.straight.push_back(first + u);
      const double mark = one[u] / (std::abs(one[u]) + std::abs(other[u]));
      if (!std::isnan(mark)) marks.emplace_back(other[u] < 0 ? -mark : mark, first + u);
    }
  }
  for (Index t = 0; values.periods * values.units < kReadWhole && t < values.periods; ++t) {
    for (Index i = 0; i < values.units; ++i)
      found.lowest = values(t, i) < found.lowest ? values(t, i) : found.lowest;
  }
  found.one_series = ragged && units_agree(values, rows);
  std::sort(marks.begin(), marks.end());
  for (std::size_t k = 1; k < marks.size(); ++k) {
    if (marks[k].first - marks[k - 1].first >= 1e-11) continue;
    found.left.push_back(marks[k - 1].second);
    found.right.push_back(marks[k].second);
  }
  return found;
}

}  // namespace panelroots
