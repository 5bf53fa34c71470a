// A SignedNull laid out for packs: unit by unit, in single precision, each on a scale near one.
#include "inference/packs.hpp"
#include "null/signed_null.hpp"
#include "runtime/memory.hpp"

namespace panelroots {

namespace {

/// A baseline that moves by more typical steps than this leaves them too few digits.
constexpr double kSteepestBaseline = 3e3;

/// The columns of a grid, one after another, each between zeros.
class FloatColumns {
 public:
  /// Column i is multiplied by factors[i], if there are any.
  FloatColumns(const Grid& grid, Index margin, const std::vector<double>& factors = {},
               const Execution& execution = {})
      : margin_(margin),
        stride_(margin + grid.rows + simd::kArmaBlock),
        values_(large_array<float>(stride_ * std::max<Index>(grid.cols, 1))) {
    constexpr Index kSlab = 16;  // rows that fill a cache line of a column's
    parallel_for(grid.cols, 64 + 32768 / stride_, execution, [&](Index first, Index last, int) {
      for (Index from = 0; from < grid.rows; from += kSlab) {
        for (Index i = first; i < last; ++i) {
          const double factor = factors.empty() ? 1 : factors[i];
          for (Index t = from; t < std::min(from + kSlab, grid.rows); ++t)
            values_[i * stride_ + margin + t] = static_cast<float>(grid(t, i) * factor);
        }
      }
    });
    if (grid.values.empty()) stride_ = 0;
  }
  const float* operator[](Index i) const { return values_.data() + i * stride_ + margin_; }

 private:
  Index margin_, stride_;
  std::vector<float> values_;
};

struct SignedTables {
  SignedTables(const SignedNull& source, const Execution& execution) : null(source) {
    for (const Component& component : null.components) add(component, execution);
    for (std::size_t v = 0; v < null.variables.size(); ++v) place(v);
  }

  void add(const Component& component, const Execution& execution) {
    const Grid& innovations = component.innovations;
    std::vector<double> sizes(innovations.cols), factors;
    for (Index t = 0; t < innovations.rows; ++t) {
      for (Index i = 0; i < innovations.cols; ++i) sizes[i] += std::abs(innovations(t, i));
    }
    for (const Cell& cell : component.held) sizes[cell.unit] += std::abs(cell.value);
    for (Index i = 0; i < innovations.cols; ++i) {
      sizes[i] /= static_cast<double>(innovations.rows);
      for (const Link& link : component.links) sizes[i] += std::abs(weight_of(link, i));
      factors.push_back(sizes[i] > 0 ? 1 / sizes[i] : 0.0);
    }
    margin = std::max({margin, component.ar.rows, component.ma.rows});
    for (const Link& link : component.links) margin = std::max<Index>(margin, std::abs(link.lag));
    components.push_back({{innovations, component.ma.rows, factors, execution},
                          {component.ar, 0},
                          {component.ma, 0},
                          std::move(sizes)});
  }

  /// Keeps the changes of a walk's baseline, and the levels of any other, less the first.
  void place(std::size_t v) {
    const Assembly& assembly = null.variables[v];
    const Coverage& coverage = *null.layout.variable(v).coverage;
    Grid baseline = assembly.baseline;
    placements.emplace_back();
    for (Index i = 0; i < coverage.units(); ++i) {
      const double size = components[assembly.component].scales[i], scale = size > 0 ? size : 1;
      const auto [first, end] = whole_span(coverage, i);
      const double start = baseline.values.empty() ? 0 : baseline(first, i);
      placements[v].push_back({scale, assembly.anchor[i] + start});
      for (Index t = 0; t < baseline.rows; ++t) baseline(t, i) = 0;
      double before = start;
      rows_of(coverage, i).for_each_period([&](int t) {
        if (baseline.values.empty()) return;
        const double now = assembly.baseline(t, i);
        usable = usable && std::abs(now - before) < kSteepestBaseline * scale;
        baseline(t, i) = usable ? (now - (assembly.integrated ? before : start)) / scale : 0;
        before = now;
      });
    }
    baselines.emplace_back(baseline, 0);
  }

  /// Of the draws of the link's source, in the data's units.
  double weight_of(const Link& link, Index unit) const {
    const std::vector<double>& scales = components[link.source].scales;
    return link.weights[unit] * scales[scales.size() == 1 ? 0 : unit];
  }

  struct Filter {
    FloatColumns innovations, ar, ma;
    std::vector<double> scales;
  };
  const SignedNull& null;
  std::vector<Filter> components;
  std::vector<FloatColumns> baselines;
  PackPanel::Placements placements;
  Index margin = 0;  ///< at least the longest lag
  bool usable = true;
};

class SignedPanel final : public PackPanel {
 public:
  SignedPanel(std::shared_ptr<const SignedTables> tables, std::size_t demeaned)
      : PackPanel(tables->null.layout, demeaned),
        tables_(std::move(tables)),
        null_(tables_->null),
        rows_(null_.presample + periods()),
        words_((rows_ + 63) / 64),
        bits_((null_.independent_units ? units() : 1) * words_) {}

 private:
  void draw_lanes(std::vector<Random>& streams) override {
    for (auto& word : bits_) {
      for (std::size_t l = 0; l < streams.size(); ++l) word[l] = streams[l].bits();
    }
    signs_ = signs_of(common, 0);
  }

  /// A series with the presample, and zeros before it.
  Pack* room(Workspace<Pack>& space) const {
    Pack* const values = space.take(tables_->margin + rows_ + simd::kArmaBlock + tables_->margin);
    return std::fill_n(values, tables_->margin, 0);
  }

  /// Those of SignedNull::draw.
  const Pack* signs_of(Workspace<Pack>& space, Index unit) const {
    Pack* const signs = room(space);
    for (Index t = 0; t < rows_; t += 32) {
      std::int32_t bits[kLaneCount<Pack>];
      for (int l = 0; l < kLaneCount<Pack>; ++l)
        bits[l] = static_cast<std::int32_t>(bits_[unit * words_ + t / 64][l] >> t % 64);
      for (int k = 0; k < 32 && t + k < rows_; ++k) {
        for (int l = 0; l < kLaneCount<Pack>; ++l)
          signs[t + k].lane[l] = static_cast<float>(2 * (bits[l] >> k & 1) - 1);
      }
    }
    std::fill_n(signs + rows_, simd::kArmaBlock, 0);
    return signs;
  }

  /// The steps of component `c`, which are drawn once for each unit.
  const Pack* steps(Unit<Pack>& unit, std::size_t c) {
    unit.drawn.resize(null_.components.size());
    if (unit.drawn[c]) return unit.drawn[c];
    const Component& given = null_.components[c];
    const SignedTables::Filter& filter = tables_->components[c];
    const Index i = filter.scales.size() == 1 ? 0 : unit.index, owner = i % units();
    const Pack* const signs = null_.independent_units ? signs_of(unit, owner) : signs_;
    Pack* const out = room(unit);
    simd::kernels().filter(
        {filter.innovations[i], signs, filter.ar[i], filter.ma[i], static_cast<int>(given.ar.rows),
         static_cast<int>(given.ma.rows), rows_},
        out);
    std::fill_n(out + rows_, tables_->margin, 0);
    if (filter.scales[i] == 0) return unit.drawn[c] = out;
    const Rows all = rows_between(unit, {0, static_cast<int>(rows_)});
    Sum<Pack> linked({out, all, &unit}, 1, static_cast<int>(given.links.size()));
    for (const Link& link : given.links)
      linked.plus({steps(unit, link.source) - link.lag, all, &unit},
                  tables_->weight_of(link, i) / filter.scales[i]);
    if (!given.links.empty()) linked.into(out);
    const auto before = [&](const Cell& cell) { return cell.unit < i; };
    for (auto cell = std::partition_point(given.held.begin(), given.held.end(), before);
         cell != given.held.end() && cell->unit == i; ++cell)
      out[null_.presample + cell->period] += cell->value / filter.scales[i];
    return unit.drawn[c] = out;
  }

  Series<Pack> draw(Unit<Pack>& unit, std::size_t v, Index index) override {
    const Assembly& assembly = null_.variables[v];
    const Rows rows = rows_of(coverage(v), index);
    const auto [first, end] = rows.span();
    Series<Pack> drawn{steps(unit, assembly.component) + null_.presample,
                       rows_between(unit, {first, end}), &unit};
    const float* const baseline = tables_->baselines[v][index];
    if (!assembly.baseline.values.empty())
      drawn = by_period(drawn, [&](int t) { return drawn[t] + baseline[t]; });
    if (!assembly.integrated) return drawn.on(rows);
    const Series<Pack> levels = cumulated(drawn.on(drawn.rows.needing(1)));
    const_cast<Pack*>(levels.values)[first] = 0;
    return levels.on(rows);
  }
  const Placements& placements() const override { return tables_->placements; }

  const std::shared_ptr<const SignedTables> tables_;
  const SignedNull& null_;
  const Index rows_, words_;
  std::vector<std::array<std::uint64_t, kLaneCount<Pack>>> bits_;
  const Pack* signs_ = nullptr;
};

}  // namespace

PackSource signed_packs(const SignedNull& null, std::size_t demeaned, const Execution& execution) {
  const auto tables = std::make_shared<const SignedTables>(null, execution);
  if (!tables->usable) return {};
  return {[tables, demeaned] { return std::make_unique<SignedPanel>(tables, demeaned); }, 0};
}

}  // namespace panelroots
