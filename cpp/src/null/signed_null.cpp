#include "null/signed_null.hpp"

#include <algorithm>
#include <cmath>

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
  Grid w(signs.rows(), count), ar(component.ar_order(), count);
  std::vector<double> own(std::max(w.rows, ar.rows));
  for (Index k = 0; k < count; ++k) {
    const double* sign = &signs(0, (first + k) % signs.cols());
    component.write_innovations(first + k, presample, own.data());
    for (Index t = 0; t < w.rows; ++t) w(t, k) = own[t] * sign[t];
    component.write_ar(first + k, own.data());
    for (Index j = 0; j < ar.rows; ++j) ar(j, k) = own[j];
  }
  const Grid ma = component.ma.size() > 0 ? to_grid(component.ma.middleCols(first, count)) : Grid();
  for (Index t = w.rows - 1; t > 0; --t) {
    for (Index j = 0; j < std::min(ma.rows, t); ++j)
      add_weighted(w.row(t), ma.row(j), w.row(t - 1 - j), count);
  }
  recolour_rows(w, ar);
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

void add_root(double* ar, Index order, double root) {
  ar[order] = 0;
  for (Index j = order; j > 0; --j) ar[j] -= root * ar[j - 1];
  ar[0] += root;
}

void Component::write_ar(Index unit, double* out) const {
  const Index order = std::copy(shared.begin(), shared.end(), out) - out;
  for (Index k = 0; k < roots.rows(); ++k) add_root(out, order + k, roots(k, unit));
}

void Component::write_innovations(Index unit, Index presample, double* out) const {
  const Index periods = innovations.rows();
  const double* const e = &innovations(0, unit);
  std::fill_n(out, presample, 0);
  for (Index t = 0; t < periods; ++t) out[presample + t] = std::isnan(e[t]) ? 0 : e[t];
  Index start = 0, found = 0;
  while (start < periods && std::isnan(e[start])) ++start;
  if (start == periods || presample == 0) return;
  double* const latest = out + presample + start - 1;
  for (Index t = start; t < periods && found < presample; ++t) {
    if (!std::isnan(e[t])) latest[-found++] = e[t];
  }
  for (Index back = found; back < presample; ++back) latest[-back] = latest[found - back];
  if (!reverts) return;
  const double root = roots(roots.rows() - 1, unit);
  out[start] /= std::sqrt(std::max(1 - root * root, 1.0 / static_cast<double>(periods)));
}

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
