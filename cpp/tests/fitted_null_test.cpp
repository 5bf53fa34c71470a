#include <algorithm>

#include "check.hpp"
#include "inference/stopping.hpp"
#include "linalg/sine_transform.hpp"
#include "null/fitted_null.hpp"
#include "null/library.hpp"
#include "panelroots/panelroots.hpp"
#include "processes/gaussian.hpp"
#include "statistic/distributions.hpp"

using namespace panelroots;

TEST(stopping_early_keeps_each_level) {
  constexpr int kTrials = 3000;
  const StoppingRule rule = StoppingRule::by_cost(1e7, false);
  int rejected[3] = {};
  std::vector<Index> counts;
  for (int trial = 0; trial < kTrials; ++trial) {
    Random random(trial, Purpose::process);
    const double value = (trial + 0.5) / kTrials;  // evenly spread, as a true null's p-value is
    std::vector<double> draws;
    const auto distribution = [&] {
      return empirical_distribution(draws.data(), draws.size(), Tail::lower);
    };
    for (Index reps = rule.first(); reps > static_cast<Index>(draws.size());) {
      while (static_cast<Index>(draws.size()) < reps) draws.push_back(random.uniform());
      std::sort(draws.begin(), draws.end());
      reps = rule.next(reps, distribution(), value);
    }
    for (int k = 0; k < 3; ++k) rejected[k] += distribution().pvalue(value) <= kLevels[k];
    counts.push_back(static_cast<Index>(draws.size()));
  }
  for (int k = 0; k < 3; ++k) CHECK(std::abs(rejected[k] - kLevels[k] * kTrials) < 0.003 * kTrials);
  CHECK(counts[kTrials / 2] == 99 && counts[kTrials / 20] == rule.most());
}

TEST(only_independent_units_may_be_pooled_and_only_gaussian_draws_kept) {
  const Grid y = simulate::autoregressive({20, 30, 1});
  const Sample sample(y.view());
  NullModel model;
  CHECK(GaussianSampler(sample, model).poolable() && GaussianSampler(sample, model).cache_key());
  const SignedNull fitted = fit_null(sample, {}, {}).sets.at(0);
  CHECK(!fitted.poolable() && !fitted.cache_key());
  model.factors = 1;
  CHECK(!GaussianSampler(sample, model).poolable());
}

TEST(signs_of_one_give_back_the_data_through_gaps_and_outliers) {
  for (const double ar : {0.0, 0.6, -0.5}) {
    Grid y(60, 12);  // with bounded shocks, so that no outlier is held in part
    Random random(2, Purpose::process);
    for (Index t = 0; t < y.rows; ++t) {
      const double common = random.uniform(-1, 1);
      for (Index i = 0; i < y.cols; ++i) y(t, i) = common + random.uniform(-1, 1);
    }
    recolour_rows(y, Grid(1, y.cols, ar));
    cumulate_rows(y);
    y(0, 3) = y(1, 3) = y(59, 4) = y(30, 5) = y(31, 5) = kMissing;
    y(40, 2) += 60;
    const FittedNull null = fit_null(Sample(y.view()), {}, {});
    CHECK(null.sets.size() == 2 && null.description.variables[0].outliers >= 1);
    const SignedNull& redrawn = null.sets[0];
    // Nothing before a unit's first change, as its residuals assume.
    SignedNull cold = redrawn;
    cold.presample = 0;
    OwnedSample panel(cold.design());
    cold.build(Matrix::Ones(y.rows, 1), panel);
    for (Index t = 0; t < y.rows; ++t) {
      for (Index i = 0; i < y.cols; ++i) {
        const double drawn = panel.sample().y.values(t, i);
        CHECK(std::isnan(y(t, i)) ? std::isnan(drawn) : std::abs(drawn - y(t, i)) < 1e-8);
      }
    }
  }
}

TEST(the_sine_transform_is_that_of_the_plain_sum) {
  SineTransform transform;
  for (const Index n : {1, 2, 3, 10, 31, 59, 96, 127, 224, 10, 9, 10}) {
    const Matrix series = to_matrix(Random(n, Purpose::process).normal_grid(n, 3).view());
    Matrix sines(n, n), found = series;
    for (Index k = 0; k < n; ++k) {
      for (Index t = 0; t < n; ++t)
        sines(k, t) = std::sqrt(2.0 / (n + 1)) * std::sin(kPi * (k + 1) * (t + 1) / (n + 1));
    }
    transform.apply(found);
    CHECK((found - product(sines, series)).cwiseAbs().maxCoeff() < 1e-12);
  }
}

TEST(a_spectrum_gives_back_its_autoregression) {
  const Vector log_spectrum =
      fitted::FirstOrder(0.6, 0.1)
          .spectrum(Eigen::ArrayXd::LinSpaced(fitted::kPoints, 0, kPi).cos())
          .log();
  const std::vector<double> ar = fitted::autoregression_of(log_spectrum, 20);
  CHECK(ar.size() == 1);
  CHECK_NEAR(ar[0], 0.6 - fitted::kNegligibleCorrelation, 1e-9);
  CHECK_NEAR(fitted::permanent_share(log_spectrum), (1 + 0.6) / (1 - 0.6), 1e-9);
}
