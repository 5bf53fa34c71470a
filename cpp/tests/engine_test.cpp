#include <thread>

#include "check.hpp"
#include "inference/cache.hpp"
#include "inference/replication.hpp"
#include "panelroots/panelroots.hpp"
#include "regression/adf.hpp"

using namespace panelroots;

namespace {

Inference with(Method method, Index reps, int threads) {
  Inference inference;
  inference.method = method;
  inference.reps = reps;
  inference.threads = threads;
  return inference;
}

/// A statistic that the library has never seen: the sum of the units' last changes.
class LastChanges final : public Statistic {
 public:
  LastChanges() : Statistic({}, describe()) {}

  Outcome evaluate(const Sample& sample, const Context&) const override {
    const PanelView& y = sample.y.values;
    Outcome outcome;
    outcome.terms = Grid(y.units, 1);
    for (Index i = 0; i < y.units; ++i)
      outcome.terms(i, 0) = y(y.periods - 1, i) - y(y.periods - 2, i);
    outcome.values = combine(sum_terms(outcome.terms, 0, y.units).data(), y.units);
    return outcome;
  }
  std::vector<double> combine(const double* sums, Index units) const override {
    return {sums[0] / std::sqrt(units)};
  }

 private:
  static Traits describe() {
    Traits traits{"last changes", {{"z"}}};
    traits.additive = true;
    traits.cost = 50;
    return traits;
  }
};

}  // namespace

TEST(a_new_statistic_gets_its_known_distribution_from_pooled_draws_at_any_n) {
  for (Index units : {20, 400}) {
    const Grid y = simulate::autoregressive({units, 6, 1});
    const TestResult result =
        run_test(LastChanges(), Sample(y.view()), with(Method::simulated, 9999, 2));
    CHECK(result.pool > 0);
    CHECK(std::abs(result.critical_values[1] + 1.645) < 0.08);
    CHECK_NEAR(result.pvalue(), normal_cdf(result.statistic()), 0.025);
  }
}

TEST(results_do_not_depend_on_threads) {
  const Grid y = simulate::autoregressive({9, 30, 2});
  for (Method method : {Method::simulated, Method::bootstrap}) {
    const TestResult one = run_test(*fisher({}), Sample(y.view()), with(method, 199, 1));
    clear_cache();
    const TestResult three = run_test(*fisher({}), Sample(y.view()), with(method, 199, 3));
    CHECK(one.pvalues == three.pvalues && one.critical_values == three.critical_values);
  }
}

TEST(a_fit_with_a_factor_and_a_moving_average_does_not_depend_on_threads) {
  const Grid shocks = simulate::autoregressive({31, 61, 4}, {0.0}),
             x = simulate::autoregressive({30, 60, 5});
  Grid y(60, 30);
  for (Index t = 1; t < y.rows; ++t) {
    for (Index i = 0; i < y.cols; ++i)
      y(t, i) = y(t - 1, i) + shocks(t, i) - 0.6 * shocks(t - 1, i) + shocks(t, 30);
  }
  const Sample alone(y.view()), both(y.view(), {x.view()});
  for (const auto& [statistic, sample] :
       {std::pair{ips({}), alone}, {hadri({}), alone}, {kao({}), both}}) {
    clear_cache();
    const TestResult one = run_test(*statistic, sample, with(Method::bootstrap, 99, 1));
    clear_cache();
    const TestResult four = run_test(*statistic, sample, with(Method::bootstrap, 99, 4));
    CHECK(one.pvalues == four.pvalues && one.critical_values == four.critical_values);
  }
}

TEST(concurrent_calls_share_a_statistic_and_the_cache) {
  const Grid y = simulate::autoregressive({6, 25, 3});
  const StatisticPtr statistic = llc(with_lags({}, {1}));
  std::vector<double> pvalues(4);
  std::vector<std::thread> threads;
  for (double& pvalue : pvalues) {
    threads.emplace_back([&] {
      for (int round = 0; round < 3; ++round) {
        pvalue = run_test(*statistic, Sample(y.view()), with(Method::simulated, 99, 2)).pvalue();
        if (round == 1) clear_cache();
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (double pvalue : pvalues) CHECK(pvalue == pvalues[0]);
}

TEST(a_throwing_callback_stops_the_run) {
  const Grid y = simulate::autoregressive({50, 200, 4});
  Inference inference = with(Method::bootstrap, kMaxReps, 3);
  inference.progress = [](Index, Index) { throw std::domain_error("stop"); };
  CHECK(throws<std::domain_error>([&] { run_test(*ips({}), Sample(y.view()), inference); }));
}

TEST(the_cache_is_bounded_and_keeps_what_was_used_last) {
  int computed = 0;
  const auto megabytes = [&] { return ++computed, Grid(1, 1 << 20); };
  for (int k = 0; k < 12; ++k) {
    memoize("kept", megabytes);
    memoize(std::to_string(k), megabytes);
    CHECK(cache_bytes() <= kCacheCapacity);
  }
  CHECK(computed == 13);
  clear_cache();
  CHECK(cache_bytes() == 0);
}

TEST(pvalues_count_the_observed_value) {
  const std::vector<double> draws{-3, -2, -1, 0, 1, 2, 3, 4, 5};
  const auto distribution = [&](Tail tail) {
    return empirical_distribution(draws.data(), 9, tail);
  };
  CHECK(distribution(Tail::lower).pvalue(-9) == 0.1 && distribution(Tail::lower).pvalue(-2) == 0.3);
  CHECK(distribution(Tail::upper).pvalue(4.5) == 0.2 && distribution(Tail::both).pvalue(-3) == 0.5);
  CHECK(distribution(Tail::lower).critical_value(0.2) == -2 &&
        distribution(Tail::both).critical_value(0.3) == 3);
}
