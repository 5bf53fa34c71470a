#include "panelroots/panel.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "panel/key.hpp"
#include "runtime/memory.hpp"
#include "simd/kernels.hpp"

namespace panelroots {

namespace {

constexpr Index kMaxPeriods = 100'000'000;
constexpr double kLargestValue = 1e100;  // sums of squares must stay finite

bool is_ordinary(double value) { return std::abs(value) <= kLargestValue; }

/// Whether no cell is missing, infinite or enormous.
bool all_ordinary(const PanelView& v) {
  const bool by_rows = std::abs(v.unit_stride) < std::abs(v.period_stride) && v.units > 1;
  const Index lines = by_rows ? v.periods : v.units, length = by_rows ? v.units : v.periods;
  const Index between = by_rows ? v.period_stride : v.unit_stride;
  const Index within = by_rows ? v.unit_stride : v.period_stride;
  for (Index line = 0; line < lines; ++line) {
    const double* first = v.data + line * between;
    if (within == 1) {
      if (!(simd::kernels().dot(first, first, length) <= kLargestValue * kLargestValue)) {
        return false;
      }
    } else {
      for (Index k = 0; k < length; ++k) {
        if (!is_ordinary(first[k * within])) return false;
      }
    }
  }
  return true;
}

std::string describe(const std::vector<Problem>& problems) {
  std::string text;
  for (std::size_t k = 0; k < std::min<std::size_t>(problems.size(), 5); ++k) {
    const Problem& p = problems[k];
    if (k > 0) text += "; ";
    text += p.variable == 0 ? "y" : "x" + std::to_string(p.variable);
    if (p.unit >= 0) text += ", unit " + std::to_string(p.unit);
    if (p.period >= 0) text += ", period " + std::to_string(p.period);
    text += ": " + p.reason;
  }
  return text;
}

}  // namespace

Grid::Grid(Index n_rows, Index n_cols, double fill)
    : rows(n_rows),
      cols(n_cols),
      values(large_array(static_cast<std::size_t>(rows * cols), fill)) {}

DataError::DataError(std::vector<Problem> found)
    : std::invalid_argument(describe(found)), problems(std::move(found)) {}

Coverage::Coverage(Index periods, Index units)
    : periods_(periods), units_(units), runs_{{0, static_cast<int>(periods)}} {
  if (periods < 1 || units < 1) throw DataError(Cause::empty, "is empty");
  if (periods > kMaxPeriods)
    throw DataError(Cause::out_of_range, "has more than 100,000,000 periods");
}

Coverage::Coverage(const PanelView& values, int variable) : Coverage(values.periods, values.units) {
  if (all_ordinary(values)) return;
  runs_.clear();
  offsets_.assign(1, 0);
  std::vector<Problem> problems;
  std::vector<int> changes(static_cast<std::size_t>(periods_ + 1) * simd::kScanUnits);
  bool complete = true;
  for (Index first = 0; first < units_; first += simd::kScanUnits) {
    const int width = static_cast<int>(std::min<Index>(simd::kScanUnits, units_ - first));
    int counts[simd::kScanUnits];
    const bool ordinary = simd::kernels().find_runs(
        values.data + first * values.unit_stride, periods_, values.period_stride,
        values.unit_stride, width, kLargestValue, changes.data(), counts);
    for (int u = 0; u < width; ++u) {
      const int* edges = changes.data() + u * (periods_ + 1);
      for (int k = 0; k < counts[u]; k += 2) runs_.push_back({edges[k], edges[k + 1]});
      offsets_.push_back(static_cast<Index>(runs_.size()));
      complete = complete && counts[u] == 2 && edges[1] - edges[0] == periods_;
      for (Index t = 0; !ordinary && t < periods_ && problems.size() < 10; ++t) {
        const double value = values(t, first + u);
        if (is_ordinary(value) || std::isnan(value)) continue;
        problems.push_back({first + u,
                            std::isinf(value) ? "is infinite; mark a missing value with NaN"
                                              : "is beyond 1e100; rescale the data or take logs",
                            variable, t, Cause::out_of_range});
      }
    }
  }
  if (!problems.empty()) throw DataError(std::move(problems));
  if (complete) *this = Coverage(periods_, units_);
}

int Coverage::count(Index unit, int lost) const {
  int total = 0;
  for (const Run& run : runs(unit)) total += std::max(0, run.end - run.begin - lost);
  return total;
}

int Coverage::longest() const {
  int best = 0;
  for (Index i = 0; i < (balanced() ? 1 : units_); ++i) best = std::max(best, count(i));
  return best;
}

std::string Coverage::fingerprint() const { return make_key(periods_, units_, runs_, offsets_); }

Sample::Sample(const PanelView& y_values, const std::vector<PanelView>& x_values)
    : y{y_values, std::make_shared<Coverage>(y_values)} {
  for (const PanelView& values : x_values) {
    const int variable = static_cast<int>(x.size()) + 1;
    if (values.periods != y_values.periods) {
      throw DataError(Cause::mismatched,
                      "has " + std::to_string(values.periods) + " periods, but y has " +
                          std::to_string(y_values.periods),
                      variable);
    }
    x.push_back({values, std::make_shared<Coverage>(values, variable)});
  }
}

}  // namespace panelroots
