#include "packed/draws.hpp"

#include <algorithm>

namespace panelroots {

namespace {

/// Draws one unit of component `c`. source(s) gives the steps of an earlier component.
template <class Source>
void draw_component(const PackedNull& null, std::size_t c, Index unit, const Pack* signs,
                    std::vector<simd::PackLink>& links, Source source, Pack* out) {
  const PackedComponent& component = null.components[c];
  const PackedComponent::Unit& own = component.units[unit];
  if (own.from >= own.to) return;
  const std::vector<Link>& given = null.source.components[c].links;
  for (const Link& link : given) source(link.source);  // drawing a source uses `links` too
  links.clear();
  const float* weight = component.link_weights.data() + unit * given.size();
  for (const Link& link : given) links.push_back({source(link.source) - link.lag, *weight++});
  simd::pack_kernels().draw_steps(
      {component.innovations_of(unit), signs, component.ma.data() + unit * component.ma_count,
       component.ar.data() + unit * component.ar_count, links.data(), component.ma_count,
       component.ar_count, static_cast<int>(links.size()), own.filter_from, own.from, own.to},
      out);
  const std::vector<Cell>& held = null.source.components[c].held;
  const auto before = [&](const Cell& cell) { return cell.unit < unit; };
  for (auto cell = std::partition_point(held.begin(), held.end(), before);
       cell != held.end() && cell->unit == unit; ++cell) {
    Pack& step = out[null.source.presample + cell->period];
    step = step + same_pack(cell->value / own.scale);
  }
}

}  // namespace

UnitDraw::UnitDraw(PackedDraws& draws)
    : draws_(draws),
      null_(draws.null),
      changes_(null_.variables.size(), {null_.periods, null_.margin}),
      levels_(changes_),
      drawn_(null_.components.size()) {
  for (const PackedComponent& component : null_.components) {
    const bool common = component.units.size() == 1;
    steps_.emplace_back(common ? 0 : null_.rows, common ? 0 : null_.margin);
  }
}

void UnitDraw::select(Index unit) {
  unit_ = unit;
  std::fill(drawn_.begin(), drawn_.end(), false);
}

const Pack* UnitDraw::steps(std::size_t c) {
  if (null_.components[c].units.size() == 1) return draws_.common_[c].data();
  if (!drawn_[c]) {
    draw_component(
        null_, c, unit_, draws_.signs_.data(), links_, [&](std::size_t s) { return steps(s); },
        steps_[c].data());
  }
  drawn_[c] = true;
  return steps_[c].data();
}

PackedSeries UnitDraw::series(std::size_t v, bool anchored) {
  return build(v, anchored, v < null_.demeaned);
}

PackedSeries UnitDraw::build(std::size_t v, bool anchored, bool demeaned) {
  const simd::PackKernels& kernels = simd::pack_kernels();
  const Assembly& assembly = null_.source.variables[v];
  const PackedVariable& variable = null_.variables[v];
  const Index unit = variable.scales.size() == 1 ? 0 : unit_;
  const Coverage& coverage = *null_.source.layout.variable(v).coverage;
  const auto [first, last] = whole_span(coverage, unit);
  const double scale = variable.scales[unit];
  const Pack* const drawn = steps(assembly.component) + null_.source.presample;
  Pack origin = assembly.integrated ? Pack{} : drawn[first];
  double anchor = variable.origins[unit];

  const Pack* changes = drawn;
  if (!assembly.integrated || demeaned || !variable.baseline_changes.empty()) {
    const Pack* parts[3] = {drawn};
    Pack weights[3] = {same_pack(1)};
    int count = 1;
    if (!assembly.integrated) parts[count] = drawn - 1, weights[count++] = same_pack(-1);
    if (demeaned) {
      const PackedDraws::PeriodMeans& means = draws_.means_[v];
      parts[count] = means.changes.data();
      weights[count] = same_pack(-variable.largest_scale / scale);
      if (anchored) origin = origin + weights[count] * means.levels[first];
      anchor -= variable.mean_origins[first];
      ++count;
    }
    Pack* const own = changes_[v].data();
    kernels.combine({parts, weights, count, nullptr, nullptr, 0}, first + 1, last, own);
    if (!variable.baseline_changes.empty())
      kernels.add_values(&variable.baseline_changes[unit * null_.periods], first + 1, last, own);
    changes = own;
  }
  if (anchored) origin = origin + same_pack(anchor / scale);
  if (first < last) kernels.integrate(changes, origin, first, last, levels_[v].data());
  return {levels_[v].data(), changes, scale};
}

Pack* UnitDraw::spare(std::size_t slot) {
  while (spares_.size() <= slot)
    spares_.emplace_back(null_.periods, std::max(null_.periods, null_.margin));
  return spares_[slot].data();
}

PackedDraws::PackedDraws(const PackedNull& packed)
    : null(packed),
      signs_(null.rows, null.margin),
      drawn_signs_(kPack * null.rows),
      means_(null.demeaned) {
  for (const PackedComponent& component : null.components) {
    const bool common = component.units.size() == 1;
    common_.emplace_back(common ? null.rows : 0, common ? null.margin : 0);
  }
}

void PackedDraws::start(std::uint64_t seed, Purpose purpose, Index first,
                        const Execution& execution) {
  execution_ = execution;
  if (workers_.size() < static_cast<std::size_t>(execution.threads))
    workers_.resize(execution.threads);
  lost_ = 0;
  for (int l = 0; l < kPack; ++l) {
    Random random(seed, purpose, first + l);
    null.source.draw_signs(random, &drawn_signs_[l * null.rows]);
    redone_[l].store(0, std::memory_order_relaxed);
  }
  for (Index t = 0; t < null.rows; ++t)
    signs_.data()[t] = make_pack([&](int l) { return drawn_signs_[l * null.rows + t]; });
  for (std::size_t c = 0; c < common_.size(); ++c) {
    if (null.components[c].units.size() > 1) continue;
    draw_component(
        null, c, 0, signs_.data(), worker(0).links_,
        [&](std::size_t s) { return common_[s].data(); }, common_[c].data());
  }
  for (std::size_t v = 0; v < null.demeaned; ++v) find_means(v);
}

UnitDraw& PackedDraws::worker(int index) {
  if (!workers_[index]) workers_[index] = std::make_unique<UnitDraw>(*this);
  return *workers_[index];
}

void PackedDraws::for_each_unit(const std::function<void(UnitDraw&)>& body) {
  const Index chunk = std::max<Index>(1, 4096 / (null.periods + 32));
  parallel_for(null.source.layout.y.units(), chunk, execution_,
               [&](Index first, Index last, int index) {
                 UnitDraw& unit = worker(index);
                 for (Index i = first; i < last && lost() != kAllLanes; ++i) {
                   unit.select(i);
                   body(unit);
                 }
               });
}

Pack* PackedDraws::sum_units(std::size_t v, Index size,
                             const std::function<void(UnitDraw&, Pack*)>& add) {
  // Each group of units has sums of its own, which must cost little next to drawing the units.
  const Index units = null.source.layout.variable(v).units();
  const Index affordable = units * null.periods / std::max<Index>(10 * size, 20'000);
  Index groups = 1;
  while (groups < 8 && 2 * groups <= affordable) groups *= 2;
  if (static_cast<Index>(sums_.size()) < groups * size) sums_.resize(groups * size);
  parallel_for(groups, 1, execution_, [&](Index group, Index, int index) {
    UnitDraw& unit = worker(index);
    Pack* const sums = &sums_[group * size];
    std::fill_n(sums, size, Pack{});
    for (Index i = group * units / groups; i < (group + 1) * units / groups; ++i) {
      unit.select(i);
      add(unit, sums);
    }
  });
  for (Index group = 1; group < groups; ++group)
    simd::pack_kernels().add_series(&sums_[group * size], 1, 0, size, sums_.data());
  return sums_.data();
}

void PackedDraws::find_means(std::size_t v) {
  const PackedVariable& variable = null.variables[v];
  const Coverage& coverage = *null.source.layout.variable(v).coverage;
  const double largest = variable.largest_scale;
  const Pack* sums = sum_units(v, null.periods, [&](UnitDraw& unit, Pack* out) {
    const PackedSeries series = unit.build(v, false, false);
    for (const Run& run : coverage.runs(unit.index())) {
      simd::pack_kernels().add_series(series.levels, static_cast<float>(series.scale / largest),
                                      run.begin, run.end, out);
    }
  });
  PeriodMeans& means = means_[v];
  means.levels.resize(null.periods);
  means.changes.resize(null.periods);
  for (Index t = 0; t < null.periods; ++t) {
    const int count = variable.observed_units[t];
    const Index before = std::max<Index>(t - 1, 0);
    means.levels[t] = count > 0 ? 1.0 / count * sums[t] : means.levels[before];
    // The changes also carry the jumps in the mean of the origins, as units join and leave.
    means.changes[t] =
        means.levels[t] - means.levels[before] +
        same_pack((variable.mean_origins[t] - variable.mean_origins[before]) / largest);
  }
}

bool PackedDraws::may_redo_unit(int lane) {
  const Index most = 4 + null.source.layout.y.units() / 12;
  if (redone_[lane].fetch_add(1, std::memory_order_relaxed) >= most) lose(1u << lane);
  return (lost() >> lane & 1) == 0;
}

}  // namespace panelroots
