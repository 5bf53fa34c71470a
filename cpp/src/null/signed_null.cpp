#include "null/signed_null.hpp"

#include <algorithm>
#include <cmath>

namespace panelroots {

namespace {

/// now[i] += weights[i] * source[i], where a source with one column serves every unit.
void add_weighted(double* __restrict now, const double* weights, const double* source, Index units,
                  bool common = false) {
  if (common) {
    for (Index i = 0; i < units; ++i) now[i] += weights[i] * source[0];
  } else {
    for (Index i = 0; i < units; ++i) now[i] += weights[i] * source[i];
  }
}

void assemble(const Assembly& assembly, const Grid& steps, const Coverage& coverage, Grid& out) {
  std::copy(steps.values.end() - out.rows * out.cols, steps.values.end(), out.values.begin());
  std::vector<double> shift = assembly.anchor;
  if (assembly.integrated) {
    cumulate_rows(out);
    for (Index i = 0; i < out.cols; ++i) {
      const auto runs = coverage.runs(i);
      if (runs.size() > 0) shift[i] -= out(runs.first->begin, i);
    }
  }
  for (Index t = 0; t < out.rows; ++t) {
    double* __restrict row = out.row(t);
    for (Index i = 0; i < out.cols; ++i) row[i] += shift[i];
  }
  for (std::size_t k = 0; k < assembly.baseline.values.size(); ++k)
    out.values[k] += assembly.baseline.values[k];
}

void apply_arma(Grid& values, const Grid& ar, const Grid& ma) {
  for (Index t = values.rows - 1; t > 0; --t) {
    for (Index j = 0; j < std::min(ma.rows, t); ++j)
      add_weighted(values.row(t), ma.row(j), values.row(t - 1 - j), values.cols);
  }
  recolour_rows(values, ar);
}

Grid coloured(Grid w, const Grid& ar, const Grid& ma, const Grid& signs) {
  for (Index t = 0; t < w.rows; ++t) {
    double* row = w.row(t);
    if (signs.cols == 1) {
      for (Index i = 0, n = w.cols; i < n; ++i) row[i] *= signs.values[t];
    } else {
      for (Index i = 0; i < w.cols; ++i) row[i] *= signs(t, i % signs.cols);
    }
  }
  apply_arma(w, ar, ma);
  return w;
}

std::vector<Grid> signed_steps(const std::vector<Component>& components, Index presample,
                               const Grid& signs) {
  std::vector<Grid> steps;
  for (const Component& component : components) {
    Grid w = coloured(component.innovations, component.ar, component.ma, signs);
    for (const Link& link : component.links) {
      const Grid& source = steps[link.source];
      for (Index t = std::max(link.lag, 0); t < w.rows + std::min(link.lag, 0); ++t) {
        add_weighted(w.row(t), link.weights.data(), source.row(t - link.lag), w.cols,
                     source.cols == 1);
      }
    }
    for (const Cell& cell : component.held) w(presample + cell.period, cell.unit) += cell.value;
    steps.push_back(std::move(w));
  }
  return steps;
}

}  // namespace

void SignedNull::draw_signs(Random& random, double* signs) const {
  const Index rows = presample + layout.y.periods();
  std::uint64_t bits = 0;
  for (Index t = 0; t < rows; ++t, bits >>= 1) {
    if (t % 64 == 0) bits = random.bits();
    signs[t] = 2.0 * static_cast<double>(bits & 1) - 1;
  }
}

void SignedNull::build(const Grid& signs, OwnedSample& target) const {
  const std::vector<Grid> steps = signed_steps(components, presample, signs);
  for (std::size_t v = 0; v < variables.size(); ++v) {
    assemble(variables[v], steps[variables[v].component], *layout.variable(v).coverage,
             target.writable(v));
    target.blank_missing(v);
  }
}

void SignedNull::draw(Random& random, OwnedSample& target) const {
  Grid signs(presample + layout.y.periods(), independent_units ? layout.y.units() : 1);
  std::vector<double> own(signs.rows);
  for (Index i = 0; i < signs.cols; ++i) {
    draw_signs(random, own.data());
    for (Index t = 0; t < signs.rows; ++t) signs(t, i) = own[t];
  }
  build(signs, target);
}

}  // namespace panelroots
