// Loops over time. Lanes take one period at a step; a series of doubles takes eight, as if they
// were the lanes of a Block.
#include "simd/wide.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

template <class Real>
constexpr int kStep = sizeof(Block) / sizeof(Real);

Wide<Block> step_at(const double* values) { return Wide<Block>::at(values); }
void put_step(double* values, const Wide<Block>& step) { step.write(values); }
void add_total(double& sum, const Wide<Block>& step) {
  Vec parts = step.part[0];
  for (int k = 1; k < kParts; ++k) parts += step.part[k];
  sum += total(parts);
}

template <class Real>
Wide<Real> step_at(const Real* values) {
  return *values;
}
template <class Real>
void put_step(Real* values, const Wide<Real>& step) {
  put(*values, step);
}
template <class Real>
void add_total(Real& sum, const Wide<Real>& step) {
  put(sum, step + sum);
}

/// Sums that fit in registers at once.
constexpr int kTile = kParts == 1 ? 12 : kParts == 2 ? 6 : 3;

template <class Real, int Count = kTile>
void add_tile(const Real* a, const Real* const* others, int count, Index from, Index to,
              Real* sums) {
  if constexpr (Count > 1) {
    if (count < Count) return add_tile<Real, Count - 1>(a, others, count, from, to, sums);
  }
  // Few sums would wait for each other, so alternate steps get their own.
  constexpr int kWays = Count * kParts <= 4 ? 2 : 1;
  decltype(step_at(a)) parts[kWays * Count];
  for (auto& part : parts) part = 0.0f;
  const auto add = [&](int way, Index t) {
    const auto value = step_at(a + t);
    for (int k = 0; k < Count; ++k)
      parts[way * Count + k] = parts[way * Count + k] + value * step_at(others[k] + t);
  };
  Index t = from;
  for (; t + kWays * kStep<Real> <= to; t += kWays * kStep<Real>) {
    for (int way = 0; way < kWays; ++way) add(way, t + way * kStep<Real>);
  }
  if (kWays == 2 && t + kStep<Real> <= to) add(0, t), t += kStep<Real>;
  for (int k = 0; k < Count; ++k)
    add_total(sums[k], kWays == 2 ? parts[k] + parts[kWays * Count - Count + k] : parts[k]);
  for (; kStep<Real> > 1 && t < to; ++t) {
    for (int k = 0; k < Count; ++k) put(sums[k], Wide<Real>(a[t]) * others[k][t] + sums[k]);
  }
}

/// `Steps` at once share the loads of the weights, and do not wait for each other.
template <int Steps, class Real>
Index combine_steps(const Real* const* series, const Real* weights, int count, Index t, Index to,
                    Real* out) {
  for (; t + Steps * kStep<Real> <= to; t += Steps * kStep<Real>) {
    decltype(step_at(out)) sums[Steps];
    for (auto& sum : sums) sum = 0.0f;
    for (int k = 0; k < count; ++k) {
      const decltype(step_at(out)) weight = weights[k];
      for (int s = 0; s < Steps; ++s)
        sums[s] = sums[s] + weight * step_at(series[k] + t + s * kStep<Real>);
    }
    for (int s = 0; s < Steps; ++s) put_step(out + t + s * kStep<Real>, sums[s]);
  }
  return t;
}

template <class Real>
void add_dots(const Real* a, const Real* const* others, int count, Index from, Index to,
              Real* sums) {
  for (int tiles = (count + kTile - 1) / kTile; tiles > 0; --tiles) {  // of about equal width
    const int width = tiles == 1 ? count : (count + tiles - 1) / tiles;
    add_tile(a, others, width, from, to, sums);
    others += width, sums += width, count -= width;
  }
}

template <class Real>
void combine(const Real* const* series, const Real* weights, int count, Index from, Index to,
             Real* out) {
  Index t = combine_steps<(kParts > 2 ? 2 : 4)>(series, weights, count, from, to, out);
  for (t = combine_steps<1>(series, weights, count, t, to, out); t < to; ++t) {
    Wide<Real> sum = 0.0f;
    for (int k = 0; k < count; ++k) sum = sum + Wide<Real>(weights[k]) * series[k][t];
    put(out[t], sum);
  }
}

template <class Real>
void cumulate(const Real* series, Index from, Index to, Real& carried, Real* out) {
  Wide<Real> sum = carried;
  Index t = from;
  for (; t + 1 < to; t += 2) {
    const Wide<Real> first = series[t], both = first + series[t + 1];
    put(out[t], sum + first);
    put(out[t + 1], sum = sum + both);
  }
  if (t < to) put(out[t], sum = sum + series[t]);
  put(carried, sum);
}

/// A column whose shift is unknown needs a pass over time against every other, and levels against
/// each other. The products of lagged columns follow: first with each other, then with levels.
template <class Real>
void add_products(const Products<Real>& job, Index from, Index to, bool last) {
  using W = Wide<Real>;
  const Column<Real>* const columns = job.columns;
  const int size = job.size, known = job.known;
  const auto sum = [sums = job.sums](int a, int b) -> Real& {
    return sums[a < b ? b * (b + 1) / 2 + a : a * (a + 1) / 2 + b];
  };
  constexpr Index kInCache = 8192 / sizeof(Real);  // periods; partial sums also round less
  for (Index t = from; t < to; t += kInCache) {
    for (int a = 0; a < size; ++a) {
      const Shift shift = columns[a].shift;
      if (shift == Shift::lagged) continue;
      const auto for_partners = [&](auto body) {
        for (int b = a < known ? known : 0; b < size; ++b) {
          if (columns[b].shift == shift ? b <= a : shift == Shift::unknown) body(b);
        }
      };
      int count = 0;
      for_partners(
          [&](int b) { job.others[count] = columns[b].values, put(job.work[count++], W(0.0f)); });
      add_dots(columns[a].values, job.others, count, t, lesser(t + kInCache, to), job.work);
      count = 0;
      for_partners([&](int b) { put(sum(a, b), W(job.work[count++]) + sum(a, b)); });
    }
  }
  Real *const heads = job.work, *const tails = heads + size;
  for (int c = 0; c < size; ++c) {
    const Column<Real>& own = columns[c];
    const W next = own.next >= 0 ? W(columns[own.next].values[to - 1]) : W(0.0f);
    put(heads[c], W(own.values[from]));
    put(tails[c], own.shift == Shift::lagged ? next : next + own.values[to - 1]);
  }
  for (int turn = 0; turn < 2; ++turn) {
    const Shift kind = turn == 0 ? Shift::lagged : Shift::level;
    for (int a = 0; a < size; ++a) {
      if (columns[a].shift != Shift::lagged) continue;
      const W head = heads[a], tail = tails[a];
      const int next = columns[a].next, end = kind == Shift::lagged ? a + 1 : size;
      for (int b = a < known ? known : 0; b < end; ++b) {
        if (columns[b].shift != kind) continue;
        W total = sum(a, b) + head * heads[b] - tail * tails[b];
        if (last && kind == Shift::level) total = total + sum(next, b);
        if (last && columns[b].next >= 0) total = total + sum(next, columns[b].next);
        put(sum(a, b), total);
      }
    }
  }
}

template <class Real>
constexpr SeriesKernels<Real> kKernelsOf{add_dots, combine, cumulate, add_products, eliminate};

}  // namespace

const AllSeriesKernels series_table{kKernelsOf<double>, kKernelsOf<Pack>, kKernelsOf<Block>};

/// Each earlier value is loaded once for a whole block of periods. The registers of a Pack take
/// turns, so that one works while the other waits for its last values.
void filter(const Arma& arma, Pack* out) {
  static_assert(kArmaBlock == 4);
  const float *const ar = arma.ar, *const ma = arma.ma, *const innovations = arma.innovations;
  const float *const signs = arma.signs->lane, a1 = ar[0], a2 = ar[1], a3 = ar[2];
  const int ar_count = arma.ar_count, ma_count = arma.ma_count;
  constexpr int kWidth = sizeof(Pack) / sizeof(float);
  for (Index t = 0, end = arma.periods; t < end; t += kArmaBlock) {
    for (Index at = t * kWidth; at < (t + 1) * kWidth; at += kFloatLanes) {
      const auto shock = [&](int r) {
        return innovations[t + r] * load<Floats>(signs + at + r * kWidth);
      };
      Floats e0 = shock(0), e1 = shock(1), e2 = shock(2), w0 = e0, w1 = e1, w2 = e2, w3 = shock(3);
      for (int j = 0; j < ma_count; ++j) {
        w3 += ma[j] * e2, e2 = e1, e1 = e0, e0 = shock(-1 - j);
        w2 += ma[j] * e2, w1 += ma[j] * e1, w0 += ma[j] * e0;
      }
      float* const now = out->lane + at;
      for (int j = ar_count - 1; j >= 0; --j) {
        const Floats earlier = load<Floats>(now - (1 + j) * kWidth);
        w0 += ar[j] * earlier, w1 += ar[j + 1] * earlier;
        w2 += ar[j + 2] * earlier, w3 += ar[j + 3] * earlier;
      }
      w1 += a1 * w0, w2 += a2 * w0, w3 += a3 * w0;
      w2 += a1 * w1, w3 += a2 * w1;
      store(now, w0), store(now + kWidth, w1), store(now + 2 * kWidth, w2);
      store(now + 3 * kWidth, w3 + a1 * w2);
    }
  }
}

}  // namespace panelroots::simd::PANELROOTS_ISA
