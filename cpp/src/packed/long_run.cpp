#include "packed/long_run.hpp"

#include <algorithm>
#include <cmath>

#include "regression/lag_weights.hpp"

namespace panelroots {

namespace {

/// Writes zeros between the stretches of `rows`, and returns the span of those.
Run zero_gaps(Pack* values, const Rows& rows) {
  Run span{-1, -1};
  rows.for_each([&](int from, int to) {
    if (span.begin < 0) span = {from, from};
    std::fill(values + span.end, values + from, Pack{});
    span.end = to;
  });
  return span;
}

Pack dot_packs(const Pack* a, const Pack* b, Index from, Index to) {
  Pack sum;
  simd::pack_kernels().lag_products(a, b, from, to, 1, &sum);
  return sum;
}

}  // namespace

void detrend(UnitDraw& unit, const Pack* values, const Rows& rows, int terms, Pack* out) {
  if (terms == 0) {
    if (values != out)
      rows.for_each([&](int from, int to) { std::copy(values + from, values + to, out + from); });
    return;
  }
  unit.regression.start(terms, rows);
  unit.regression.add(values);
  unit.regression.accumulate();
  unit.draws().lose(not_positive(unit.regression.fit(-1, true).sound));
  unit.regression.residuals(out);
}

Pack sum_of_products(const Pack* a, const Pack* b, const Rows& rows) {
  Pack sum{};
  rows.for_each([&](int from, int to) { sum = sum + dot_packs(a, b, from, to); });
  return sum;
}

Pack partial_sum_squares(const Pack* values, const Rows& rows) {
  Pack state[2] = {};
  rows.for_each(
      [&](int from, int to) { simd::pack_kernels().partial_sums(values, from, to, state); });
  return state[1];
}

void long_run_sums(UnitDraw& unit, std::size_t first, int count, const Rows& rows, Kernel kernel,
                   double lags, Pack* out) {
  const simd::PackKernels& kernels = simd::pack_kernels();
  Run span{};
  for (int a = 0; a < count; ++a) span = zero_gaps(unit.spare(first + a), rows);
  const int length = span.end - span.begin;
  if (kernel == Kernel::bartlett && lags == std::floor(lags) && lags < length) {
    // Two periods j apart share lags + 1 - j windows of lags + 1 periods, which is their weight.
    const int reach = static_cast<int>(lags), end = span.end + reach;
    for (int a = 0; a < count; ++a) {
      Pack *const values = unit.spare(first + a), *const windows = unit.spare(first + count + a);
      std::fill(values + span.end, values + end, Pack{});
      kernels.moving_sums(values, reach + 1, span.begin, end, windows);
      for (int b = 0; b <= a; ++b)
        *out++ =
            1 / (lags + 1) * dot_packs(windows, unit.spare(first + count + b), span.begin, end);
    }
    return;
  }
  const Vector weights = lag_weights(kernel, lags, length);
  const int reach = static_cast<int>(weights.size());
  Pack* const products = unit.spare(first + count);
  const auto one_sided = [&](int a, int b) {  // with half of lag 0
    kernels.lag_products(unit.spare(first + a), unit.spare(first + b), span.begin, span.end, reach,
                         products);
    Pack sum = 0.5 * products[0];
    for (int j = 1; j < reach; ++j) sum = sum + weights[j] * products[j];
    return sum;
  };
  for (int a = 0; a < count; ++a) {
    std::fill_n(unit.spare(first + a) + span.begin - reach, reach, Pack{});
    for (int b = 0; b < a; ++b) *out++ = one_sided(a, b) + one_sided(b, a);
    *out = 2 * one_sided(a, a);
    unit.draws().lose(not_positive(*out++ - 1e-4 * products[0]));  // the rest is rounding
  }
}

Pack long_run_sum(UnitDraw& unit, std::size_t slot, const Rows& rows, Kernel kernel, double lags) {
  Pack sum;
  long_run_sums(unit, slot, 1, rows, kernel, lags, &sum);
  unit.draws().lose(not_positive(sum));
  return sum;
}

}  // namespace panelroots
