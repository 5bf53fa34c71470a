#include "panel/prepare.hpp"

#include <algorithm>
#include <cmath>

namespace panelroots {

namespace {

constexpr int kFewestObservations = 5;
constexpr double kSmallestVariation = 1e-100;

/// Whether the observed values lie on a line up to rounding. Stops at the first that does not.
bool lies_on_line(const Variable& v, Index unit, Index first, Index last, double slope) {
  const double start = v.values(first, unit);
  const double size = std::max(std::abs(start), std::abs(v.values(last, unit)));
  double worst = 0;
  bool single = true;  // data stored in single precision have that precision's rounding
  for (const Run& run : v.coverage->runs(unit)) {
    for (Index t = run.begin; t < run.end; ++t) {
      const double value = v.values(t, unit);
      single = single && std::abs(value) < 1e38 && static_cast<float>(value) == value;
      worst = std::max(worst, std::abs(value - start - slope * (t - first)));
      const double share = single ? std::numeric_limits<float>::epsilon()
                                  : 8 * std::numeric_limits<double>::epsilon();
      if (worst > std::max(share * size, kSmallestVariation)) return false;
    }
  }
  return true;
}

std::string fault_of(const Variable& v, Index unit) {
  const int count = v.coverage->count(unit);
  if (count == 0) return "is empty";
  if (count < kFewestObservations) {
    return "is too short: " + std::to_string(count) +
           (count == 1 ? " observation" : " observations") + ", and no test takes fewer than " +
           std::to_string(kFewestObservations);
  }
  const auto runs = v.coverage->runs(unit);
  const Index first = runs.first->begin, last = (runs.last - 1)->end - 1;
  // Nearly every unit bends within its first three values.
  if (runs.first->end >= first + 3) {
    const double a = v.values(first, unit), b = v.values(first + 1, unit),
                 c = v.values(first + 2, unit);
    if (std::abs(a - 2 * b + c) > 1e-5 * std::max(std::abs(a), std::abs(c)) + 1e-90) return {};
  }
  if (lies_on_line(v, unit, first, last, 0.0)) return "is constant";
  const double slope = (v.values(last, unit) - v.values(first, unit)) / (last - first);
  if (lies_on_line(v, unit, first, last, slope)) return "is exactly linear";
  return {};
}

Grid without_period_means(const PanelView& values) {
  Grid result(values.periods, values.units);
  for (Index t = 0; t < values.periods; ++t) {
    double* row = result.row(t);
    double sum = 0, count = 0, origin = kMissing;
    for (Index i = 0; i < values.units; ++i) {
      if (std::isnan(origin)) origin = values(t, i);
      row[i] = values(t, i) - origin;  // keeps the digits of data far from zero
      if (std::isnan(row[i])) continue;
      sum += row[i];
      ++count;
    }
    const double mean = count > 0 ? sum / count : 0;
    for (Index i = 0; i < values.units; ++i) row[i] -= mean;
  }
  return result;
}

}  // namespace

void screen_units(const Variable& variable, int index) {
  std::vector<Problem> problems;
  for (Index i = 0; i < variable.units(); ++i) {
    std::string fault = fault_of(variable, i);
    if (fault.empty()) continue;
    const int count = variable.coverage->count(i);
    const Cause cause = count == 0                    ? Cause::empty
                        : count < kFewestObservations ? Cause::too_short
                                                      : Cause::no_variation;
    problems.push_back({i, std::move(fault), index, -1, cause});
  }
  if (!problems.empty()) throw DataError(std::move(problems));
}

void refuse_explosive_units(const Variable& y, const std::vector<Problem>& faults) {
  const bool whole_panel = !faults.empty() && faults[0].unit < 0 && faults[0].variable == 0;
  std::vector<char> suspect(y.units(), whole_panel);
  for (const Problem& fault : faults) {
    if (fault.unit >= 0 && fault.unit < y.units()) suspect[fault.unit] = true;
  }
  std::vector<Problem> problems;
  for (Index i = 0; i < y.units(); ++i) {
    if (!suspect[i]) continue;
    double early = 0, largest = 0, steps = 0;
    for (const Run& run : y.coverage->runs(i)) {
      for (Index t = run.begin + 1; t < run.end; ++t) {
        const double change = std::abs(y.values(t, i) - y.values(t - 1, i));
        if (steps < 5 && change > 1e-12 * std::abs(y.values(t, i)))
          ++steps, early = std::max(early, change);
        largest = std::max(largest, change);
      }
    }
    if (steps == 0 || largest <= 1e6 * early) continue;
    problems.push_back({i,
                        "explodes so far that the rest of the data are lost in its rounding error; "
                        "take logs if it is positive",
                        0, -1, Cause::explosive});
  }
  if (!problems.empty()) throw DataError(std::move(problems));
}

void require_balanced(const Variable& variable, int index) {
  if (variable.coverage->balanced()) return;
  std::vector<Problem> problems{{-1, "has missing values, and this test needs a balanced panel",
                                 index, -1, Cause::unbalanced}};
  for (Index i = 0; i < variable.units(); ++i) {
    const Index missing = variable.periods() - variable.coverage->count(i);
    if (missing > 0)
      problems.push_back(
          {i, "lacks " + std::to_string(missing) + " period(s)", index, -1, Cause::unbalanced});
  }
  throw DataError(std::move(problems));
}

void require_matching_units(const Sample& sample) {
  for (std::size_t v = 1; v < sample.size(); ++v) {
    const Index units = sample.variable(v).units();
    if (units != 1 && units != sample.y.units()) {
      throw DataError(
          Cause::mismatched,
          "has " + std::to_string(units) + " units, but y has " + std::to_string(sample.y.units()),
          static_cast<int>(v));
    }
  }
}

void keep_complete_cases(OwnedSample& owned) {
  const Sample& sample = owned.sample();
  Grid any(sample.y.periods(), sample.y.units());  // NaN where any variable is, else 0
  const auto at = [&](std::size_t v, Index t, Index i) {
    return sample.variable(v).values(t, sample.variable(v).units() == 1 ? 0 : i);
  };
  for (std::size_t v = 0; v < sample.size(); ++v) {
    for (Index t = 0; t < any.rows; ++t) {
      for (Index i = 0; i < any.cols; ++i) any(t, i) += 0 * at(v, t, i);
    }
  }
  for (std::size_t v = 0; v < sample.size(); ++v) {
    Grid blanked = any;
    for (Index t = 0; t < any.rows; ++t) {
      for (Index i = 0; i < any.cols; ++i) blanked(t, i) += at(v, t, i);
    }
    owned.assign(v, std::move(blanked));
  }
}

void demean(OwnedSample& owned, std::size_t variables) {
  for (std::size_t v = 0; v < variables; ++v) {
    const PanelView values = owned.sample().variable(v).values;
    if (values.units == 1) {
      throw DataError(Cause::demeaned_one_series,
                      "is a single series, which demeaning would reduce to zero",
                      static_cast<int>(v));
    }
    owned.replace(v, without_period_means(values));
  }
}

void OwnedSample::replace(std::size_t v, Grid values) {
  storage_[v] = std::move(values);
  sample_.variable(v).values = storage_[v].view();
}

void OwnedSample::assign(std::size_t v, Grid values) {
  if (v == sample_.size()) {
    sample_.x.emplace_back();
    storage_.emplace_back();
  }
  replace(v, std::move(values));
  sample_.variable(v).coverage =
      std::make_shared<Coverage>(storage_[v].view(), static_cast<int>(v));
}

Grid& OwnedSample::writable(std::size_t v) {
  if (storage_[v].values.empty()) {
    replace(v, Grid(sample_.variable(v).periods(), sample_.variable(v).units()));
  }
  return storage_[v];
}

void OwnedSample::blank_missing(std::size_t v) {
  const Coverage& coverage = *sample_.variable(v).coverage;
  if (coverage.balanced()) return;
  Grid& grid = storage_[v];
  for (Index i = 0; i < grid.cols; ++i) {
    Index t = 0;
    for (const Run& run : coverage.runs(i)) {
      for (; t < run.begin; ++t) grid(t, i) = kMissing;
      t = run.end;
    }
    for (; t < grid.rows; ++t) grid(t, i) = kMissing;
  }
}

}  // namespace panelroots
