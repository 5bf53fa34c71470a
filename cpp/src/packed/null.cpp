#include "packed/null.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/memory.hpp"

namespace panelroots {

namespace {

/// A baseline that moves by more typical steps than this leaves them too few digits.
constexpr double kSteepestBaseline = 3e3;

Index longest_lag(const SignedNull& null) {
  Index longest = 0;
  for (const Component& component : null.components) {
    longest = std::max({longest, component.ar.rows, component.ma.rows});
    for (const Link& link : component.links) longest = std::max<Index>(longest, std::abs(link.lag));
  }
  return longest;
}

/// Returns the number of lags that some unit has.
int list_lags(const Grid& coefficients, std::vector<simd::PackLag>& out) {
  std::vector<int> present;
  for (int j = 0; j < coefficients.rows; ++j) {
    const double* row = coefficients.row(j);
    if (std::any_of(row, row + coefficients.cols, [](double c) { return c != 0; }))
      present.push_back(j);
  }
  for (Index i = 0; i < coefficients.cols; ++i) {
    for (int j : present) out.push_back({j + 1, static_cast<float>(coefficients(j, i))});
  }
  return static_cast<int>(present.size());
}

}  // namespace

PackedComponent::PackedComponent(const Component& source, Index zeros)
    : margin(zeros),
      stride(zeros + source.innovations.rows),
      units(source.innovations.cols, {static_cast<int>(source.innovations.rows), 0, 0, 0.0}),
      innovations(large_array<float>(stride * source.innovations.cols)) {
  ma_count = list_lags(source.ma, ma);
  ar_count = list_lags(source.ar, ar);
}

PackedNull::PackedNull(const SignedNull& null, std::size_t demeaned_variables,
                       const Execution& execution)
    : source(null),
      demeaned(demeaned_variables),
      periods(null.layout.y.periods()),
      rows(null.presample + periods),
      margin(std::max<Index>(longest_lag(null), simd::kMostPackColumns)),
      usable_(!null.independent_units) {
  if (!usable_) return;
  for (const Component& component : null.components)
    components.emplace_back(component, component.ma.rows);
  find_rows();
  for (std::size_t c = 0; c < components.size(); ++c) scale(c, execution);
  for (std::size_t v = 0; v < null.variables.size(); ++v) variables.push_back(assemble(v));
}

void PackedNull::find_rows() {
  const auto need = [&](std::size_t c, Index unit, Index from, Index to) {
    if (from >= to) return;
    auto& units = components[c].units;
    PackedComponent::Unit& own = units[units.size() == 1 ? 0 : unit];
    own.from = std::min(own.from, static_cast<int>(std::max<Index>(from, 0)));
    own.to = std::max(own.to, static_cast<int>(std::min(to, rows)));
  };
  for (std::size_t v = 0; v < source.variables.size(); ++v) {
    const Coverage& coverage = *source.layout.variable(v).coverage;
    for (Index i = 0; i < coverage.units(); ++i) {
      const Run span = whole_span(coverage, i);
      need(source.variables[v].component, i, source.presample + span.begin,
           source.presample + span.end);
    }
  }
  for (std::size_t c = components.size(); c-- > 0;) {
    const auto& units = components[c].units;
    for (const Link& link : source.components[c].links) {
      for (std::size_t i = 0; i < units.size(); ++i)
        need(link.source, static_cast<Index>(i), units[i].from - link.lag, units[i].to - link.lag);
    }
  }
}

void PackedNull::scale(std::size_t c, const Execution& execution) {
  const Component& given = source.components[c];
  PackedComponent& packed = components[c];
  const Grid& innovations = given.innovations;
  std::vector<double> factors(innovations.cols);
  for (Index t = 0; t < rows; ++t) {
    for (Index i = 0; i < innovations.cols; ++i) factors[i] += std::abs(innovations(t, i));
  }
  for (const Cell& cell : given.held) factors[cell.unit] += std::abs(cell.value);
  for (Index i = 0; i < innovations.cols; ++i) {
    const auto weight_of = [&](const Link& link) {
      const auto& from = components[link.source].units;
      return link.weights[i] * from[from.size() == 1 ? 0 : i].scale;
    };
    double size = factors[i] / static_cast<double>(rows);
    for (const Link& link : given.links) size += std::abs(weight_of(link));
    packed.units[i].scale = size;
    factors[i] = size > 0 ? 1 / size : 0.0;
    for (const Link& link : given.links)
      packed.link_weights.push_back(static_cast<float>(weight_of(link) * factors[i]));
  }
  constexpr Index kSlab = 16;  // rows that fill a cache line of a unit's
  parallel_for(innovations.cols, 64 + 32768 / rows, execution, [&](Index first, Index last, int) {
    for (Index from = 0; from < rows; from += kSlab) {
      for (Index i = first; i < last; ++i) {
        float* out = packed.innovations.data() + i * packed.stride + packed.margin;
        for (Index t = from; t < std::min(from + kSlab, rows); ++t)
          out[t] = static_cast<float>(innovations(t, i) * factors[i]);
      }
    }
  });
  for (Index i = 0; i < innovations.cols; ++i) {
    PackedComponent::Unit& unit = packed.units[i];
    const float* own = packed.innovations_of(i);
    while (unit.filter_from < unit.from && own[unit.filter_from] == 0) ++unit.filter_from;
  }
}

PackedVariable PackedNull::assemble(std::size_t v) {
  const Assembly& assembly = source.variables[v];
  const Coverage& coverage = *source.layout.variable(v).coverage;
  const Grid& baseline = assembly.baseline;
  PackedVariable variable;
  variable.origins = assembly.anchor;
  variable.baseline_changes.resize(baseline.values.size());
  for (Index i = 0; i < coverage.units(); ++i) {
    const double size = components[assembly.component].units[i].scale, scale = size > 0 ? size : 1;
    variable.scales.push_back(scale);
    variable.largest_scale = std::max(variable.largest_scale, size);
    if (baseline.values.empty() || coverage.runs(i).size() == 0) continue;
    double before = baseline(whole_span(coverage, i).begin, i);
    variable.origins[i] += before;
    for (const Run& run : coverage.runs(i)) {
      for (Index t = run.begin; t < run.end; before = baseline(t++, i)) {
        const double change = (baseline(t, i) - before) / scale;
        usable_ = usable_ && std::abs(change) < kSteepestBaseline;
        if (usable_) variable.baseline_changes[i * periods + t] = static_cast<float>(change);
      }
    }
  }
  if (v >= demeaned) return variable;
  variable.mean_origins.resize(periods);
  variable.observed_units.resize(periods);
  const double shift = variable.origins[0];  // demeaning removes it, and it could swamp the rest
  for (Index i = 0; i < coverage.units(); ++i) {
    variable.origins[i] -= shift;
    for (const Run& run : coverage.runs(i)) {
      for (Index t = run.begin; t < run.end; ++t)
        variable.mean_origins[t] += variable.origins[i], ++variable.observed_units[t];
    }
  }
  for (Index t = 0; t < periods; ++t) {
    double& mean = variable.mean_origins[t];
    const int count = variable.observed_units[t];
    mean = count > 0 ? mean / count : t > 0 ? variable.mean_origins[t - 1] : 0.0;
  }
  return variable;
}

}  // namespace panelroots
