// Drawing and transforming series, a replication in each lane.
#include "simd/wide.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

/// Adds the links to what own(t) gives.
template <class Own>
void link_steps(const PackRecipe& recipe, Pack* steps, Own own) {
  const PackLink* const links = recipe.links;
  const int count = recipe.link_count;
  const Index from = recipe.from, to = recipe.to;
  if (count == 0) {
    for (Index t = from; t < to; ++t) put(steps[t], own(t));
    return;
  }
  for (Index t = from; t < to; ++t) {
    Wide step = own(t);
    for (int k = 0; k < count; ++k) step = step + Wide(links[k].weight) * links[k].values[t];
    put(steps[t], step);
  }
}

void draw_steps(const PackRecipe& recipe, Pack* steps) {
  const float* const innovations = recipe.innovations;
  const Pack* const signs = recipe.signs;
  const auto shock = [=](Index t) { return Wide(innovations[t]) * signs[t]; };
  const int ma_count = recipe.ma_count, ar_count = recipe.ar_count;
  if (ma_count + ar_count == 0) return link_steps(recipe, steps, shock);

  const PackLag *const ma = recipe.ma, *const ar = recipe.ar;
  const Index from = recipe.filter_from, to = recipe.to;
  for (Index t = from - (ar_count > 0 ? ar[ar_count - 1].lag : 0); t < from; ++t)
    put(steps[t], 0.0f);
  // The first lag stays in a register, since each period waits for it.
  const int far = ar_count > 0 && ar[0].lag == 1 ? 1 : 0;
  const Wide first = far ? ar[0].weight : 0.0f;
  Wide before = 0.0f;
  for (Index t = from; t < to; ++t) {
    Wide step = shock(t);
    for (int k = 0; k < ma_count; ++k) step = step + Wide(ma[k].weight) * shock(t - ma[k].lag);
    for (int k = ar_count - 1; k >= far; --k)
      step = step + Wide(ar[k].weight) * steps[t - ar[k].lag];
    before = step + first * before;
    put(steps[t], before);
  }
  if (recipe.link_count > 0) link_steps(recipe, steps, [=](Index t) { return Wide(steps[t]); });
}

void integrate(const Pack* changes, const Pack& origin, Index from, Index to, Pack* levels) {
  // The origin stays out of the running sum, whose small steps a large one would swallow.
  const Wide start = origin;
  Wide sum = 0.0f;
  put(levels[from], start);
  Index t = from + 1;
  for (; t + 1 < to; t += 2) {
    const Wide first = changes[t], both = first + changes[t + 1];
    put(levels[t], start + (sum + first));
    sum = sum + both;
    put(levels[t + 1], start + sum);
  }
  if (t < to) put(levels[t], start + (sum + changes[t]));
}

/// `Rows` periods at once share the loads of the weights, and do not wait for each other.
template <int Rows>
Index combine_rows(const PackSum& sum, Index t, Index to, Pack* out) {
  const Wide constant = sum.constant ? Wide(*sum.constant) : Wide(0.0f);
  const Wide trend = sum.trend ? Wide(*sum.trend) : Wide(0.0f);
  const Pack* const* const series = sum.series;
  const Pack* const weights = sum.weights;
  const int count = sum.count;
  Wide time = static_cast<float>(t) - sum.middle;
  for (; t + Rows <= to; t += Rows, time = time + static_cast<float>(Rows)) {
    Wide rows[Rows];
    rows[0] = constant + trend * time;
    for (int r = 1; r < Rows; ++r) rows[r] = rows[r - 1] + trend;
    for (int k = 0; k < count; ++k) {
      const Wide weight = weights[k];
      for (int r = 0; r < Rows; ++r) rows[r] = rows[r] + weight * series[k][t + r];
    }
    for (int r = 0; r < Rows; ++r) put(out[t + r], rows[r]);
  }
  return t;
}

void combine(const PackSum& sum, Index from, Index to, Pack* out) {
  combine_rows<1>(sum, combine_rows<(kParts > 2 ? 1 : 4 / kParts)>(sum, from, to, out), to, out);
}

void add_series(const Pack* series, float weight, Index from, Index to, Pack* out) {
  const Wide factor = weight;
  for (Index t = from; t < to; ++t) put(out[t], out[t] + factor * series[t]);
}

void add_values(const float* values, Index from, Index to, Pack* out) {
  for (Index t = from; t < to; ++t) put(out[t], out[t] + Wide(values[t]));
}

void moving_sums(const Pack* series, int width, Index from, Index to, Pack* out) {
  Wide sum = 0.0f;
  Index t = from;
  for (; t < to && t < from + width; ++t) put(out[t], sum = sum + series[t]);
  for (; t < to; ++t) put(out[t], sum = sum + (Wide(series[t]) - series[t - width]));
}

void partial_sums(const Pack* series, Index from, Index to, Pack* state) {
  Wide sum = state[0], squares = state[1];
  for (Index t = from; t < to; ++t) {
    sum = sum + series[t];
    squares = squares + sum * sum;
  }
  put(state[0], sum);
  put(state[1], squares);
}

}  // namespace

extern const PackKernels pack_table;
const PackKernels pack_table{
    draw_steps,  integrate,    combine,       add_series, add_values,          pack_lag_products,
    moving_sums, partial_sums, pack_products, pack_fit,   pack_least_penalised};

}  // namespace panelroots::simd::PANELROOTS_ISA
