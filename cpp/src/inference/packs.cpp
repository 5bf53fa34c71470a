#include "inference/packs.hpp"

namespace panelroots {

namespace {

/// For any null: its panels are drawn whole, one after another, and then dealt to the lanes.
class DrawnPanel final : public PackPanel {
 public:
  DrawnPanel(const NullSource& source, std::size_t demeaned)
      : PackPanel(source.design(), demeaned), source_(source), drawn_(sample) {
    Random random(0, Purpose::moments);  // any draw tells where the units lie
    source.draw(random, drawn_);
    for (std::size_t v = 0; v < sample.size(); ++v) {
      const Grid& values = drawn_.writable(v);
      changes_.emplace_back(periods(), values.cols);
      placements_.emplace_back();
      for (Index i = 0; i < values.cols; ++i) {
        const Rows rows = rows_of(coverage(v), i);
        double size = 0;
        rows.needing(1).for_each_period(
            [&](int t) { size += std::abs(values(t, i) - values(t - 1, i)); });
        placements_[v].push_back(
            {size > 0 ? size / rows.count() : 1, values(rows.span().begin, i)});
      }
    }
  }

 private:
  /// A unit's first change is from its origin, and one after a gap spans the gap.
  void draw_lanes(std::vector<Random>& streams) override {
    for (std::size_t l = 0; l < streams.size(); ++l) {
      source_.draw(streams[l], drawn_);
      for (std::size_t v = 0; v < sample.size(); ++v) {
        const Grid& values = drawn_.writable(v);
        for (Index i = 0; i < values.cols; ++i) {
          Pack* const out = changes_[v][i];
          double before = placements_[v][i].origin;
          const double factor = 1 / placements_[v][i].scale;
          rows_of(coverage(v), i).for_each_period([&](int t) {
            const float change = static_cast<float>(factor * (values(t, i) - before));
            l == 0 ? void(out[t] = change) : void(out[t].lane[l] = change);
            before = values(t, i);
          });
        }
      }
    }
  }
  Series<Pack> draw(Unit<Pack>& unit, std::size_t v, Index index) override {
    return cumulated<Pack>({changes_[v][index], rows_of(coverage(v), index), &unit});
  }
  const Placements& placements() const override { return placements_; }

  const NullSource& source_;
  OwnedSample drawn_;
  std::vector<Columns<Pack>> changes_;
  Placements placements_;
};

}  // namespace

void PackPanel::start(std::uint64_t seed, Purpose purpose, Index first, int lanes, LaneSet wanted,
                      const Execution& team) {
  execution = team;
  restart(~wanted);
  std::vector<Random> streams;
  for (int l = 0; l < lanes; ++l) streams.emplace_back(seed, purpose, first + l);
  draw_lanes(streams);
  for (std::size_t v = largest_scales_.size(); v < sample.size(); ++v) {
    largest_scales_.push_back(0);
    for (const Placement& each : placements()[v])
      largest_scales_[v] = std::max(largest_scales_[v], each.scale);
  }
  for (std::size_t v = 0; v < means_.size(); ++v) find_means(v);
}

void PackPanel::find_means(std::size_t v) {
  PeriodMeans& means = means_[v];
  const std::vector<int> counts = units_by_period(coverage(v));
  means.draws = sum_units(
      periods(),
      [&](Unit<Pack>& unit, Pack* sums) {
        add_to(sums, draw(unit, v, unit.index), unit.relative_scale(v));
      },
      v);
  for (Index t = 0; t < periods(); ++t) means.draws[t] /= std::max(counts[t], 1);
  if (!means.origins.empty()) return;
  means.origins.resize(periods());
  for (Index i = 0; i < coverage(v).units(); ++i) {
    const double own = origin(v, i) - origin(v, 0);
    rows_of(coverage(v), i).for_each_period([&](int t) { means.origins[t] += own / counts[t]; });
  }
}

Series<Pack> PackPanel::read(Unit<Pack>& unit, std::size_t v, bool anchored) {
  const Index i = coverage(v).units() == 1 ? 0 : unit.index;
  Series<Pack> series = draw(unit, v, i);
  double anchor = origin(v, i);
  if (v < means_.size()) {
    const PeriodMeans& means = means_[v];
    const double start = means.origins[series.rows.span().begin], inverse = 1 / scale(v, i);
    Sum<Pack> rest(series);
    rest.plus({means.draws.data(), series.rows, &unit}, -1 / unit.relative_scale(v));
    if (!coverage(v).balanced())  // the mean of the origins jumps as units join and leave
      rest.plus(by_period(series, [&](int t) { return (means.origins[t] - start) * inverse; }), -1);
    series = rest.series();
    anchor -= origin(v, 0) + start;
  }
  if (!anchored) return series;
  const Pack* const changes = differences(series).values;
  series = Sum(series).plus(anchor / scale(v, i)).series();
  series.changes = changes;
  return series;
}

PackSource pack_source(const NullSource& source, std::size_t demeaned) {
  if (source.signed_form()) return signed_packs(*source.signed_form(), demeaned);
  return {[&source, demeaned] { return std::make_unique<DrawnPanel>(source, demeaned); },
          static_cast<int>(source.design().size())};
}

}  // namespace panelroots
