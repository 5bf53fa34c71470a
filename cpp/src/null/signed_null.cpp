#include "null/signed_null.hpp"

#include <algorithm>

namespace panelroots {

namespace {

/// now[i] += weights[i] * source[i], where a source with one column serves every unit.
void add_weighted(double* __restrict now, const double* weights, const double* source, Index units,
                  bool common = false) {
  for (Index i = 0; i < units; ++i) now[i] += weights[i] * source[common ? 0 : i];
}

/// Of `count` units from `first` on, given the same units' steps in the `earlier` components.
Grid slab_steps(const Component& component, Index first, Index count, const Matrix& signs,
                Index presample, const std::vector<Grid>& earlier) {
  const auto slab = [&](const Matrix& m) {
    return m.size() > 0 ? to_grid(m.middleCols(first, count)) : Grid();
  };
  Grid w(component.innovations.rows(), count);
  for (Index k = 0; k < count; ++k) {
    const double* own = &signs(0, (first + k) % signs.cols());
    for (Index t = 0; t < w.rows; ++t) w(t, k) = component.innovations(t, first + k) * own[t];
  }
  const Grid ma = slab(component.ma);
  for (Index t = w.rows - 1; t > 0; --t) {
    for (Index j = 0; j < std::min(ma.rows, t); ++j)
      add_weighted(w.row(t), ma.row(j), w.row(t - 1 - j), count);
  }
  recolour_rows(w, slab(component.ar));
  for (const Link& link : component.links) {
    const Grid& source = earlier[link.source];
    for (Index t = std::max(link.lag, 0); t < w.rows + std::min(link.lag, 0); ++t)
      add_weighted(w.row(t), &link.weights[first], source.row(t - link.lag), count,
                   source.cols == 1);
  }
  for (auto cell = component.held_from(first);
       cell != component.held.end() && cell->unit < first + count; ++cell)
    w(presample + cell->period, cell->unit - first) += cell->value;
  return w;
}

}  // namespace

std::vector<Cell>::const_iterator Component::held_from(Index unit) const {
  return std::partition_point(held.begin(), held.end(),
                              [&](const Cell& cell) { return cell.unit < unit; });
}

void SignedNull::build(const Matrix& signs, OwnedSample& target) const {
  constexpr Index kSlab = 48;  // units at a time, so that their steps stay in the cache
  std::vector<Grid> steps(components.size());
  Index widest = 0;
  for (const Component& c : components) widest = std::max(widest, c.innovations.cols());
  for (Index first = 0; first < widest; first += kSlab) {
    for (std::size_t c = 0; c < components.size(); ++c) {  // one with a single column stays
      const Index count = std::min(kSlab, components[c].innovations.cols() - first);
      if (count > 0) steps[c] = slab_steps(components[c], first, count, signs, presample, steps);
    }
    for (std::size_t v = 0; v < variables.size(); ++v) {
      const Coverage& coverage = *layout.variable(v).coverage;
      if (first < coverage.units())
        variables[v].build(steps[variables[v].component], first, coverage, target.writable(v));
    }
  }
  for (std::size_t v = 0; v < variables.size(); ++v) target.blank_missing(v);
}

void SignedNull::draw(Random& random, OwnedSample& target) const {
  Matrix signs(presample + layout.y.periods(), independent_units ? layout.y.units() : 1);
  std::uint64_t bits = 0;
  for (Index i = 0; i < signs.cols(); ++i) {
    for (Index t = 0; t < signs.rows(); ++t, bits >>= 1) {
      if (t % 64 == 0) bits = random.bits();
      signs(t, i) = 2.0 * static_cast<double>(bits & 1) - 1;
    }
  }
  build(signs, target);
}

}  // namespace panelroots
