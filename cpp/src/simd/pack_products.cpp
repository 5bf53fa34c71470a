// The cross-products of a regression, a replication in each lane, as a PackPlan lays them out.
#include "simd/wide.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

/// Sums that fit in registers at once.
constexpr int kDotTile = kParts == 1 ? 12 : kParts == 2 ? 5 : 2;
/// Periods over which the columns stay in the nearest cache. Partial sums also round less.
constexpr Index kDotPeriods = 128;

/// What a pass does besides its products. `fetch` is for a column that is too far from the cache.
enum class Besides { nothing, fetch, sum, sum_and_trend };

/// Adds a . others[k] to *targets[k], and the products of `a` with 1 and the trend to `moments`.
struct Dots {
  const Pack* a;
  const Pack* others[kDotTile];
  Pack* targets[kDotTile];
  Pack* moments;
  float middle;
};

template <int Count, Besides Also>
void add_dots(const Dots& dots, Index from, Index to) {
  // Few sums would wait for each other, so odd and even periods get their own.
  constexpr int kWays = Count * kParts <= 5 ? 2 : 1;
  constexpr bool kTimed = Also == Besides::sum_and_trend, kSummed = kTimed || Also == Besides::sum;
  const Pack* const a = dots.a;
  const Pack* others[Count];
  Wide sums[kWays][Count], plain[kWays], timed[kWays];
  Wide time = static_cast<float>(from) - dots.middle;
  for (int k = 0; k < Count; ++k) others[k] = dots.others[k];
  for (int w = 0; w < kWays; ++w) {
    plain[w] = timed[w] = 0.0f;
    for (int k = 0; k < Count; ++k) sums[w][k] = 0.0f;
  }
  const auto add = [&](int w, Index t) {
    const Wide value = a[t];
    if (Also == Besides::fetch) prefetch(a + t + kPackLookAhead);
    if (kSummed) plain[w] = plain[w] + value;
    if (kTimed) timed[w] = timed[w] + time * value;
    for (int k = 0; k < Count; ++k) sums[w][k] = sums[w][k] + value * others[k][t];
  };
  Index t = from;
  for (; t + kWays <= to; t += kWays, time = time + static_cast<float>(kWays)) {
    for (int w = 0; w < kWays; ++w) add(w, t + w);
  }
  if constexpr (kWays == 2) {
    if (t < to) add(0, t);
    timed[0] = timed[0] + timed[1] + plain[1];
    plain[0] = plain[0] + plain[1];
    for (int k = 0; k < Count; ++k) sums[0][k] = sums[0][k] + sums[1][k];
  }
  for (int k = 0; k < Count; ++k) put(*dots.targets[k], *dots.targets[k] + sums[0][k]);
  if (kSummed) put(dots.moments[0], dots.moments[0] + plain[0]);
  if (kTimed) put(dots.moments[1], dots.moments[1] + timed[0]);
}

template <int Count = kDotTile>
void add_tile(const Dots& dots, int count, Besides also, Index from, Index to) {
  if constexpr (Count > 1) {
    if (count < Count) return add_tile<Count - 1>(dots, count, also, from, to);
  }
  if (also == Besides::sum) return add_dots<Count, Besides::sum>(dots, from, to);
  if (also == Besides::nothing) return add_dots<Count, Besides::nothing>(dots, from, to);
  if (also == Besides::fetch) return add_dots<Count, Besides::fetch>(dots, from, to);
  add_dots<Count, Besides::sum_and_trend>(dots, from, to);
}

/// In tiles of about equal width.
void add_pass(const PackDesign& design, const PackPlan& plan, const PackPass& pass, Index from,
              Index to, Pack* products) {
  const int row = design.terms + pass.column;
  Dots dots;
  dots.a = design.columns[pass.column].values;
  dots.moments = products + triangle(row);
  dots.middle = design.middle;
  Besides also = design.columns[pass.column].shared ? Besides::fetch
                 : design.terms == 2                ? Besides::sum_and_trend
                 : design.terms == 1                ? Besides::sum
                                                    : Besides::nothing;
  for (int first = pass.first; first < pass.last; also = Besides::nothing) {
    const int left = pass.last - first;
    const int count = left <= kDotTile ? left : left < 2 * kDotTile ? (left + 1) / 2 : kDotTile;
    for (int k = 0; k < count; ++k, ++first) {
      dots.others[k] = design.columns[plan.partners[first].column].values;
      dots.targets[k] = products + plan.partners[first].target;
    }
    add_tile(dots, count, also, from, to);
  }
}

/// Adds the sums of the deterministics, and what each shifted sum over [from, to) has that the same
/// sum over [from + 1, to + 1) has not. After the `last` run, it adds those sums too.
void add_ends(const PackDesign& design, const PackPlan& plan, Index from, Index to, bool last,
              Pack* products) {
  const int terms = design.terms;
  const float rows = static_cast<float>(to - from),
              start = static_cast<float>(from) - design.middle;
  const float centre = start + 0.5f * (rows - 1);
  const auto add = [](Pack& target, const Wide& value) { put(target, target + value); };
  if (terms > 0) add(products[0], rows);
  if (terms > 1) {
    add(products[1], rows * centre);
    add(products[2], rows * (centre * centre + (rows * rows - 1) / 12));
  }
  if (plan.step_count == 0) return;
  Pack heads[kMostPackColumns], tails[kMostPackColumns];
  put(heads[0], 1.0f), put(heads[1], start);
  put(tails[0], 1.0f), put(tails[1], start + rows);
  for (int c = 0, count = design.count; c < count; ++c) {
    const Pack* const values = design.columns[c].values;
    put(heads[terms + c], values[from]);
    put(tails[terms + c], values[to]);
  }
  for (const PackStep *at = plan.steps, *end = at + plan.step_count; at < end; ++at) {
    const PackStep step = *at;
    Wide sum = products[step.target] + Wide(heads[step.a]) * heads[step.b] -
               Wide(tails[step.a]) * tails[step.b];
    if (last) sum = sum + products[step.growth] + products[step.source];
    put(products[step.target], sum);
  }
}

}  // namespace

void pack_products(const PackDesign& design, const PackPlan& plan, Pack* products) {
  for (int k = 0, last = triangle(design.terms + design.count); k <= last; ++k)
    put(products[k], 0.0f);
  const auto end_of = [&](int r) { return design.runs[2 * r + 1] - design.ahead; };
  int last = design.run_count - 1;
  while (last >= 0 && design.runs[2 * last] + design.back >= end_of(last)) --last;
  for (int r = 0; r <= last; ++r) {
    const Index from = design.runs[2 * r] + design.back, to = end_of(r);
    if (from >= to) continue;
    for (Index t = from; t < to; t += kDotPeriods) {
      for (int p = 0; p < plan.pass_count; ++p)
        add_pass(design, plan, plan.passes[p], t, lesser(t + kDotPeriods, to), products);
    }
    add_ends(design, plan, from, to, r == last, products);
  }
}

void pack_lag_products(const Pack* a, const Pack* b, Index from, Index to, int count, Pack* out) {
  Dots dots;
  dots.a = a;
  dots.middle = 0;
  for (int first = 0; first < count; first += kDotTile) {
    const int width = lesser(count - first, kDotTile);
    for (int k = 0; k < width; ++k) {
      dots.others[k] = b - (first + k);
      put(*(dots.targets[k] = out + first + k), 0.0f);
    }
    add_tile(dots, width, Besides::nothing, from, to);
  }
}

}  // namespace panelroots::simd::PANELROOTS_ISA
