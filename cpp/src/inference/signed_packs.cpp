// A SignedNull in packs: each unit is read in place, and drawn on a scale near one.
#include "inference/packs.hpp"
#include "null/signed_null.hpp"

namespace panelroots {

namespace {

/// A fixed part that moves by more typical steps than this leaves them too few digits.
constexpr double kSteepestFixedPart = 3e3;

/// Values times `factor` in single precision, after `margin` zeros and before a block of them.
const float* floats_of(Workspace<Pack>& space, const double* values, Index count, double factor = 1,
                       Index margin = 0) {
  float* const out = std::fill_n(space.take<float>(margin + count + simd::kArmaBlock), margin, 0);
  for (Index t = 0; t < count; ++t) out[t] = static_cast<float>(values[t] * factor);
  std::fill_n(out + count, simd::kArmaBlock, 0);
  return out;
}

struct SignedTables {
  explicit SignedTables(const SignedNull& source) : null(source) {
    for (const Component& component : null.components) measure(component);
    for (std::size_t v = 0; v < null.variables.size(); ++v) place(v);
  }

  void measure(const Component& component) {
    Vector sizes(component.innovations.cols()), own(null.presample + component.innovations.rows());
    for (Index i = 0; i < sizes.size(); ++i) {
      component.write_innovations(i, null.presample, own.data());
      sizes[i] = own.cwiseAbs().sum();
    }
    for (const Cell& cell : component.held) sizes[cell.unit] += std::abs(cell.value);
    sizes /= static_cast<double>(own.size());
    margin = std::max({margin, component.ar_order(), component.ma.rows()});
    for (const Link& link : component.links) {
      margin = std::max<Index>(margin, std::abs(link.lag));
      for (Index i = 0; i < sizes.size(); ++i) sizes[i] += std::abs(weight_of(link, i));
    }
    scales.push_back(std::move(sizes));
  }

  /// The origin of a stationary variable includes the first value of its fixed part.
  void place(std::size_t v) {
    const SignedVariable& variable = null.variables[v];
    const Coverage& coverage = *null.layout.variable(v).coverage;
    Vector fixed(coverage.periods());
    placements.emplace_back().reserve(coverage.units());
    for (Index i = 0; i < coverage.units(); ++i) {
      const double size = scales[variable.component][i], scale = size > 0 ? size : 1;
      placements[v].push_back({scale, variable.anchor[i]});
      if (variable.fixed.empty()) continue;
      variable.fixed.write(i, fixed);
      const auto [first, end] = whole_span(coverage, i);
      if (!variable.integrated) placements[v][i].origin += fixed[first];
      for (Index t = first + 1; t < end; ++t) {
        const double change = variable.integrated ? fixed[t] : fixed[t] - fixed[t - 1];
        usable = usable && std::abs(change) < kSteepestFixedPart * scale;
      }
    }
  }

  /// Of the draws of the link's source, in the data's units.
  double weight_of(const Link& link, Index unit) const {
    const Vector& sizes = scales[link.source];
    return link.weights[unit] * sizes[sizes.size() == 1 ? 0 : unit];
  }

  const SignedNull& null;
  std::vector<Vector> scales;  ///< the size of a typical step, by component and unit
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
        words_((rows_ + 63) / 64) {}

 private:
  void draw_lanes(std::vector<Random>& streams) override {
    lanes_ = static_cast<int>(streams.size());
    bits_.resize((null_.independent_units ? units() : 1) * words_ * lanes_);
    for (std::size_t k = 0; k < bits_.size(); k += lanes_) {
      for (int l = 0; l < lanes_; ++l) bits_[k + l] = streams[l].bits();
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
      std::int32_t bits[kLaneCount<Pack>] = {};
      for (int l = 0; l < lanes_; ++l)
        bits[l] = static_cast<std::int32_t>(bits_[(unit * words_ + t / 64) * lanes_ + l] >> t % 64);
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
    const Index i = given.innovations.cols() == 1 ? 0 : unit.index;
    const double scale = tables_->scales[c][i], factor = scale > 0 ? 1 / scale : 0;
    const Pack* const signs = null_.independent_units ? signs_of(unit, i % units()) : signs_;
    Pack* const out = room(unit);
    const int ar = static_cast<int>(given.ar_order()), ma = static_cast<int>(given.ma.rows());
    double *const innovations = unit.take<double>(rows_ + ar), *const weights = innovations + rows_;
    given.write_innovations(i, null_.presample, innovations), given.write_ar(i, weights);
    simd::kernels().filter(
        {floats_of(unit, innovations, rows_, factor, ma), signs, floats_of(unit, weights, ar),
         floats_of(unit, given.ma.data() + i * ma, ma), ar, ma, rows_},
        out);
    std::fill_n(out + rows_, tables_->margin, 0);
    const Rows all = rows_between(unit, {0, static_cast<int>(rows_)});
    Sum<Pack> linked({out, all, &unit}, 1, static_cast<int>(given.links.size()));
    for (const Link& link : given.links)
      linked.plus({steps(unit, link.source) - link.lag, all, &unit},
                  tables_->weight_of(link, i) * factor);
    if (!given.links.empty()) linked.into(out);
    for (auto cell = given.held_from(i); cell != given.held.end() && cell->unit == i; ++cell)
      out[null_.presample + cell->period] += cell->value * factor;
    return unit.drawn[c] = out;
  }

  Series<Pack> draw(Unit<Pack>& unit, std::size_t v, Index index) override {
    const SignedVariable& assembly = null_.variables[v];
    const Rows rows = rows_of(coverage(v), index);
    const auto [first, end] = rows.span();
    Series<Pack> drawn{steps(unit, assembly.component) + null_.presample,
                       rows_between(unit, {first, end}), &unit};
    if (!assembly.fixed.empty()) {
      Eigen::Map<Vector> fixed(unit.take<double>(periods()), periods());
      assembly.fixed.write(index, fixed);
      const double start = assembly.integrated ? 0 : fixed[first], factor = 1 / scale(v, index);
      drawn = by_period(drawn, [&](int t) { return drawn[t] + (fixed[t] - start) * factor; });
    }
    if (!assembly.integrated) return drawn.on(rows);
    const Series<Pack> levels = cumulated(drawn.on(drawn.rows.needing(1)));
    const_cast<Pack*>(levels.values)[first] = 0;
    return levels.on(rows);
  }
  const Placements& placements() const override { return tables_->placements; }

  const std::shared_ptr<const SignedTables> tables_;
  const SignedNull& null_;
  const Index rows_, words_;
  int lanes_ = 0;
  std::vector<std::uint64_t> bits_;  ///< by unit, word and lane
  const Pack* signs_ = nullptr;
};

}  // namespace

std::size_t bytes_of(const SignedNull& null) {
  std::size_t values = 0;
  for (const Component& c : null.components)
    values +=
        c.innovations.size() + c.roots.size() + c.ma.size() + c.links.size() * c.innovations.cols();
  for (const Assembly& v : null.variables)
    values += v.anchor.size() + v.fixed.loadings.size() + v.fixed.pattern.size();
  return values * sizeof(double);
}

PackSource signed_packs(const SignedNull& null, std::size_t demeaned) {
  const auto tables = std::make_shared<const SignedTables>(null);
  if (!tables->usable) return {};
  return {[tables, demeaned] { return std::make_unique<SignedPanel>(tables, demeaned); }, 0};
}

}  // namespace panelroots
