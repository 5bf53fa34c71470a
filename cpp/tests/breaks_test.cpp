// The tests with breaks, and the others that search or combine, through the public headers.
#include "breaks/partition.hpp"
#include "check.hpp"
#include "distributions/random.hpp"
#include "panel/prepare.hpp"
#include "panelroots/panelroots.hpp"
#include "regression/adf.hpp"

using namespace panelroots;

namespace {

constexpr Index kShiftedUnits = 5, kShiftedPeriods = 40, kShiftAfter = 17;

Grid shifted_noise(std::uint64_t seed) {
  Grid y = simulate::autoregressive({kShiftedUnits, kShiftedPeriods, seed}, {0.0});
  for (Index t = kShiftAfter + 1; t < y.rows; ++t) {
    for (Index i = 0; i < y.cols; ++i) y(t, i) += 12;
  }
  return y;
}

TestResult run_briefly(const Statistic& statistic, const Sample& sample, int threads = 1) {
  Inference inference;
  inference.reps = 19;
  inference.threads = threads;
  clear_cache();
  return run_test(statistic, sample, inference);
}

}  // namespace

TEST(a_large_shift_is_dated_and_does_not_pass_for_a_unit_root) {
  const Grid y = shifted_noise(1);
  const Sample sample(y.view());
  const Options no_lags = with_lags({}, {0});
  for (const StatisticPtr& test : {zivot_andrews(no_lags), panel_kpss({})}) {
    const TestResult result = run_briefly(*test, sample);
    for (const double date : lookup(result.outcome.units, "break_1")) CHECK(date == kShiftAfter);
  }
  CHECK(run_briefly(*panel_lm(no_lags), sample).pvalue() <= 0.05);
  CHECK(run_briefly(*panel_kpss({}), sample).pvalue() > 0.05);
  CHECK(run_briefly(*ips({}), sample).pvalue() > 0.05);
}

TEST(pruned_partitions_of_long_series_are_those_of_a_full_search) {
  constexpr int kSize = 800, kMost = 4;
  for (int kind = 0; kind < 8; ++kind) {
    Vector y(kSize);
    Random(kind, Purpose::process).fill_normal(y.data(), kSize);
    for (int t = 1; t < kSize; ++t) {
      if (kind / 2 == 1) y[t] += y[t - 1];
      if (kind / 2 == 2) y[t] = std::round(y[t] / 2) + t / 170 % 2;
      if (kind / 2 == 3) y[t] += t / 10.0;
    }
    const int shortest = kind % 2 ? 2 : 120;
    const Observations series(Vector::LinSpaced(kSize, 0, kSize - 1), y);
    const Partitions partitions(series, false, shortest, kMost, nullptr);
    Matrix least = Matrix::Constant(kSize + 1, kMost + 2, HUGE_VAL);  // by end and regimes
    least(0, 0) = 0;
    for (int end = 1; end <= kSize; ++end) {
      double sum = 0, squares = 0;
      for (int start = end - 1; start >= 0; --start) {
        sum += y[start], squares += y[start] * y[start];
        const double rss = squares - sum * sum / (end - start);
        for (int m = 0; m <= kMost && end - start >= shortest; ++m)
          least(end, m + 1) = std::min(least(end, m + 1), least(start, m) + rss);
      }
    }
    for (int m = 0; m <= kMost; ++m) {
      const Vector fitted = broken_trend(series, partitions.dates(m), Shift::level, false);
      CHECK_NEAR(partitions.rss(m) / least(kSize, m + 1), 1, 1e-9);
      CHECK_NEAR((y - fitted).squaredNorm() / least(kSize, m + 1), 1, 1e-9);
    }
  }
}

TEST(searches_and_systems_ignore_threads_and_scale_and_take_gaps_or_refuse_them) {
  Grid y = shifted_noise(2);
  const Grid x = simulate::autoregressive({kShiftedUnits, kShiftedPeriods, 3});
  const Options one_lag = with_lags({}, {1});
  const std::pair<StatisticPtr, bool> tests[] = {
      {zivot_andrews(one_lag), false},   {lee_strazicich(one_lag), false},
      {panel_lm(one_lag), false},        {karavias_tzavalis({}), false},
      {panel_kpss({}), false},           {fourier_kpss({}), false},
      {union_test(one_lag), false},      {panicca(one_lag), true},
      {westerlund_vr({}), true},         {johansen_fisher(one_lag), true},
      {dumitrescu_hurlin(one_lag), true}};
  for (const auto& [test, with_x] : tests) {
    const std::vector<PanelView> others(with_x, x.view());
    const TestResult alone = run_briefly(*test, Sample(y.view(), others));
    const TestResult shared = run_briefly(*test, Sample(y.view(), others), 3);
    CHECK(alone.outcome.values == shared.outcome.values && alone.pvalues == shared.pvalues);
    Grid other = y;
    for (double& value : other.values) value *= 1024;
    CHECK_NEAR(run_briefly(*test, Sample(other.view(), others)).statistic(), alone.statistic(),
               1e-6);
    other(0, 1) = other(9, 2) = kMissing;
    try {
      const double pvalue = run_briefly(*test, Sample(other.view(), others)).pvalue();
      CHECK(pvalue > 0 && pvalue <= 1);
    } catch (const DataError& error) {
      CHECK(error.problems.front().cause == Cause::unbalanced);
    }
  }
}
