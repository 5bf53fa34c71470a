// A quick look at a few rows of every unit, for the units that deserve a closer one.
#include "panelroots/screening.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "simd/kernels.hpp"

namespace panelroots {

namespace {

constexpr Index kScreenedRows = 40, kScreenedUnits = 256, kReadWhole = 100'000;

/// The rows to read. Steps of the golden ratio spread them evenly, and never in step with a season.
std::vector<Index> screened_rows(Index periods) {
  std::vector<Index> rows;
  for (Index k = 0; k < std::min(periods - 2, kScreenedRows); ++k) {
    const double turns = k * (std::sqrt(5.0) - 1) / 2, share = turns - std::floor(turns);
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

/// Two pseudo-random weights for each row. A unit's signature is the ratio of the two weighted sums
/// of its changes.
const double* row_weights() {
  static const auto weights = [] {
    std::array<double, 2 * kScreenedRows> found{};
    for (Index k = 0; k < kScreenedRows; ++k) {
      const auto square = static_cast<double>((k + 1) * (k + 1));
      found[2 * k] = std::cos(square), found[2 * k + 1] = std::cos(std::sqrt(2.0) * square);
    }
    return found;
  }();
  return weights.data();
}

bool often_straight(const PanelView& values, Index unit) {
  Index changes = 0, straight = 0;
  double before = NAN;
  for (Index t = 1; t < values.periods; ++t) {
    const double change = values(t, unit) - values(t - 1, unit);
    changes += std::isfinite(change);
    straight += std::abs(change - before) <= simd::kStraightBend * std::abs(before);
    before = change;
  }
  return 20 * straight >= changes;
}

/// A number from -1 to 1 that does not depend on a unit's level and scale, paired with that unit.
using Signature = std::pair<double, Index>;

/// Pairs the units whose signatures tie. Only those that share a narrow bin, or are in adjacent
/// ones, are sorted.
void pair_ties(std::vector<Signature> signatures, Screening& found) {
  const double half = 16.0 * static_cast<double>(signatures.size());
  const auto bin_of = [&](const Signature& signature) {
    return static_cast<Index>((signature.first + 1) * half) + 1;
  };
  std::vector<char> members(32 * signatures.size() + 3);  // none, one or more
  for (const Signature& signature : signatures)
    members[bin_of(signature)] = members[bin_of(signature)] ? 2 : 1;
  const auto alone = [&](const Signature& signature) {
    const Index bin = bin_of(signature);
    return members[bin - 1] + members[bin] + members[bin + 1] == 1;
  };
  signatures.erase(std::remove_if(signatures.begin(), signatures.end(), alone), signatures.end());
  std::sort(signatures.begin(), signatures.end());
  for (std::size_t k = 1; k < signatures.size(); ++k) {
    if (signatures[k].first - signatures[k - 1].first >= 1e-11) continue;
    found.left.push_back(signatures[k - 1].second);
    found.right.push_back(signatures[k].second);
  }
}

}  // namespace

Screening screen_rows(const PanelView& values) {
  const std::vector<Index> rows = screened_rows(values.periods);
  const Index whole = values.periods * values.units < kReadWhole ? values.periods : 0;
  simd::RowSummaryJob job{values.data, values.period_stride,          values.unit_stride,
                          rows.data(), static_cast<int>(rows.size()), row_weights(),
                          whole};
  Screening found;
  found.lowest = HUGE_VAL;
  found.highest = -HUGE_VAL;
  bool ragged = false;
  std::vector<Signature> signatures;
  signatures.reserve(values.units);
  for (Index first = 0; first < values.units; first += kScreenedUnits) {
    const Index count = std::min(kScreenedUnits, values.units - first);
    simd::RowSummary summaries[kScreenedUnits];
    job.data = values.data + first * values.unit_stride;
    simd::kernels().summarise_rows(job, count, summaries);
    for (Index i = first; i < first + count; ++i) {
      const simd::RowSummary& unit = summaries[i - first];
      ragged = ragged || unit.changes < job.row_count;
      found.lowest = std::min(found.lowest, unit.lowest);
      found.highest = std::max(found.highest, unit.highest);
      if (unit.straight >= 3 && often_straight(values, i)) found.straight.push_back(i);
      const double signature = unit.one / (std::abs(unit.one) + std::abs(unit.other));
      if (!std::isnan(signature))
        signatures.emplace_back(unit.other < 0 ? -signature : signature, i);
    }
  }
  found.one_series = ragged && units_agree(values, rows);
  pair_ties(std::move(signatures), found);
  return found;
}

}  // namespace panelroots
