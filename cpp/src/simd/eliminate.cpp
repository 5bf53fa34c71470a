// The products are bordered by a row that is 1 under the level and 0 elsewhere, and factorised as
// U inverse(D) U', column by column. Each column's entries in the response's row and in the border
// give its share of the RSS, of the level's slope and of its variance, so one factorisation fits
// every nested model. A column that a lane does not use gets an inverse pivot of 0.
#include "simd/wide.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

/// Takes from column k, in rows k to `last`, what `Count` earlier columns explain.
template <int Count, class Real>
void purge(Real* row, const Real* inverses, int k, int first, int last) {
  Wide<Real> weights[Count];
  for (int j = 0; j < Count; ++j) weights[j] = Wide<Real>(row[first + j]) * inverses[first + j];
  for (int i = k; i <= last; row += ++i) {
    Wide<Real> sum = row[k];
    for (int j = 0; j < Count; ++j) sum = sum - weights[j] * row[first + j];
    put(row[k], sum);
  }
}

}  // namespace

template <class Real>
void eliminate(const Elimination<Real>& job) {
  using W = Wide<Real>;
  const int count = job.count;
  const W zero = 0.0f, one = 1.0f;
  const auto row = [&](int i) { return job.work + i * (i + 1) / 2; };
  Real *const response = row(count), *const border = row(count + 1);
  Real* const inverses = border + count + 1;
  for (int k = 0; k < count * (count + 1) / 2; ++k) put(job.work[k], W(job.products[k]));
  for (int k = 0; k < count; ++k)
    put(response[k], W(job.response[k])), put(border[k], k == job.level ? one : zero);
  W rss = *job.total_ss, slope = zero, spread = zero, sound = one, rank = zero;
  for (int k = 0; k < count; ++k) {
    const int last = count + (job.level >= 0 && k > job.level);
    int first = 0;
    for (; first + 4 <= k; first += 4) purge<4>(row(k), inverses, k, first, last);
    if (k - first == 3) purge<3>(row(k), inverses, k, first, last);
    if (k - first == 2) purge<2>(row(k), inverses, k, first, last);
    if (k - first == 1) purge<1>(row(k), inverses, k, first, last);
    put(job.rss[k], rss);
    put(job.slope[k], slope);
    const W pivot = row(k)[k], own = response[k], level = border[k];
    const W used = job.used ? W(job.used[k]) : one;
    const W inverse = if_above(used, zero, one / pivot, zero);
    sound = if_above(used, zero, if_above(pivot, job.floors[k], sound, zero), sound);
    rank = rank + sound;
    put(inverses[k], inverse);
    rss = rss - own * inverse * own;
    slope = slope + own * inverse * level;
    spread = spread + level * inverse * level;
  }
  put(job.rss[count], rss);
  put(job.slope[count], slope);
  put(*job.level_ss, job.level >= 0 ? one / spread : zero);
  if (job.level >= 0) sound = if_above(one / spread, job.floors[job.level], sound, zero);
  put(*job.rank, rank + if_above(rss, job.floors[count], sound, zero));
  for (int i = count - 1; job.coefficients && i >= 0; --i) {
    const W known = W(response[i]) * inverses[i];
    put(job.coefficients[i], known);
    for (int k = 0; k < i; ++k) put(response[k], W(response[k]) - known * row(i)[k]);
  }
}

template void eliminate(const Elimination<double>&);
template void eliminate(const Elimination<Pack>&);
template void eliminate(const Elimination<Block>&);

}  // namespace panelroots::simd::PANELROOTS_ISA
