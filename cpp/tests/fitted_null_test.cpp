#include <algorithm>

#include "check.hpp"
#include "inference/stopping.hpp"
#include "panelroots/panelroots.hpp"
#include "simulation/fitted_null.hpp"
#include "simulation/level_likelihood.hpp"
#include "simulation/random_part.hpp"
#include "simulation/sampler.hpp"
#include "simulation/scaled_panel.hpp"
#include "statistic/laws.hpp"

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
    const auto law = [&] { return empirical_law(draws.data(), draws.size(), Tail::lower); };
    for (Index reps = rule.first(); reps > static_cast<Index>(draws.size());) {
      while (static_cast<Index>(draws.size()) < reps) draws.push_back(random.uniform());
      std::sort(draws.begin(), draws.end());
      reps = rule.next(reps, law(), value);
    }
    for (int k = 0; k < 3; ++k) rejected[k] += law().pvalue(value) <= kLevels[k];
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
  const FittedNull fitted = fit_null(sample, {*ips({}), sample, model}, {});
  CHECK(!fitted.poolable() && !fitted.cache_key());
  model.factors = 1;
  CHECK(!GaussianSampler(sample, model).poolable());
}

TEST(signs_of_one_give_back_the_changes_that_were_fitted) {
  for (const double ar : {0.0, 0.6, -0.5}) {
    Grid y = simulate::autoregressive({12, 60, 2}, {1, 1, ar, 1});
    y(0, 3) = y(1, 3) = y(59, 4) = y(30, 5) = kMissing;
    const Sample sample(y.view());
    const NullModel model;
    const FittedNull null = fit_null(sample, {*ips({}), sample, model}, {});
    const SignedNull& form = null.form;
    const Grid steps = signed_steps(form.components, Grid(form.signs.length(), 1, 1.0)).back();
    for (Index t = 1; t < y.rows; ++t) {
      for (Index i = 0; i < y.cols; ++i) {
        const double change = y(t, i) - y(t - 1, i);
        if (!std::isnan(change)) CHECK(std::abs(steps(form.presample + t, i) - change) < 1e-6);
      }
    }
  }
}

TEST(signs_hold_their_scores_near_zero) {
  const Index length = 80;
  const SignLaw law(length, 1, {{Grid(length, 1, 1.0)}});
  std::vector<double> signs(length);
  double squares = 0, sum = 0;
  for (int draw = 0; draw < 400; ++draw) {
    Random random(0, Purpose::bootstrap, draw);
    law.draw(random, signs.data());
    double score = 0;
    for (Index t = 1; t < length; ++t) score += signs[t] * signs[t - 1], sum += signs[t];
    squares += score * score / length / 400;
  }
  CHECK(squares < 0.15);  // free signs give 1
  CHECK(std::abs(sum) < 4 * std::sqrt(400.0 * length));
}

TEST(the_restricted_likelihood_is_that_of_the_dense_formula) {
  constexpr Index kPeriods = 25, kUnits = 3;
  const Grid y = simulate::autoregressive({kUnits, kPeriods, 3});
  const Matrix x = to_matrix(simulate::autoregressive({kUnits, kPeriods, 4}).view());
  const UnitRegressors regressors{[&](Index unit) -> Matrix { return x.col(unit); }};
  const LevelLikelihood likelihood({y, 2, regressors, {0, 1, 2}}, 0, 2, {});
  const ScaledPanel changes(changes_of(y.view(), {}), {});

  const auto log_determinant = [](const Matrix& m) {
    return 2 * cholesky_factor(m).diagonal().array().log().sum();
  };
  const auto dense = [&](double a, double b) {
    // The first two values have the AR(2)'s own covariance, and each later one adds a shock.
    const double variance = (1 - b) / ((1 + b) * ((1 - b) * (1 - b) - a * a));
    Matrix filter = Matrix::Identity(kPeriods, kPeriods), shocks = 0 * filter;
    shocks.topLeftCorner(2, 2) << 1, a / (1 - b), a / (1 - b), 1;
    shocks *= variance / changes.weights[0];
    for (Index t = 2; t < kPeriods; ++t)
      filter(t, t - 1) = -a, filter(t, t - 2) = -b, shocks(t, t) = 1 / changes.weights[t - 1];
    const Matrix precision = cross(filter, solve(shocks, filter));
    double total = 0;
    for (Index i = 0; i < kUnits; ++i) {
      Matrix z(kPeriods, 4);
      z << Vector::Ones(kPeriods), Vector::LinSpaced(kPeriods, 1, kPeriods), x.col(i),
          to_matrix(y.view()).col(i);
      const Matrix sums = cross(z, product(precision, z));
      const double of_regressors = log_determinant(sums.topLeftCorner(3, 3));
      total += log_determinant(shocks) + of_regressors +
               (kPeriods - 3) * (log_determinant(sums) - of_regressors);
    }
    return total / changes.design_effect;
  };
  for (const auto& [a, b] : {std::pair{0.5, 0.0}, {1.2, -0.4}, {-0.3, 0.2}, {1.3, -0.3001}}) {
    CHECK_NEAR(likelihood.deviance({{1, -a, -b}}) - likelihood.deviance({}),
               dense(a, b) - dense(0, 0), 1e-7);
  }
  CHECK(likelihood.deviance({{1, -1.1}}) > 1e20);
}
