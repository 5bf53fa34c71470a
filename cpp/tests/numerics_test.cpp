#include <algorithm>
#include <cstring>

#include "check.hpp"
#include "distributions/averaged.hpp"
#include "distributions/random.hpp"
#include "linalg/least_squares.hpp"
#include "panelroots/panelroots.hpp"
#include "regression/long_run.hpp"
#include "statistic/statistic.hpp"

using namespace panelroots;

namespace {

Matrix normal_matrix(Index rows, Index cols, std::uint64_t seed) {
  Matrix m(rows, cols);
  Random(seed, Purpose::process).fill_normal(m.data(), m.size());
  return m;
}

}  // namespace

TEST(normals_have_the_right_moments_tails_and_independence) {
  const Vector z = normal_matrix(1'000'000, 1, 1);
  CHECK_NEAR(z.mean(), 0, 0.004);
  CHECK_NEAR(z.squaredNorm() / 1e6, 1, 0.006);
  CHECK_NEAR(z.array().square().square().mean(), 3, 0.013);
  for (double x : {-3.5, -2.0, -0.5, 0.1, 1.0, 3.0}) {
    const double p = normal_cdf(x);
    CHECK_NEAR((z.array() < x).count() / 1e6, p, 4e-3 * std::sqrt(p * (1 - p)));
  }
  const Vector squares = z.array().square() - 1;
  for (Index lag = 1; lag < 40; ++lag) {
    const Index n = z.size() - lag;
    CHECK(std::abs(dot(z.head(n), z.tail(n))) < 4'000);
    CHECK(std::abs(dot(squares.head(n), squares.tail(n))) < 8'000);
  }
}

TEST(normals_are_the_same_bits_on_every_instruction_set) {
  const Vector z = normal_matrix(1001, 1, 7);
  std::uint64_t digest = 0;
  for (double value : z) {
    std::uint64_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    digest = (digest ^ (bits >> 29)) * 0x100000001b3;
  }
  CHECK(digest == 551316598977789476u);
}

TEST(products_match_eigen_at_awkward_sizes) {
  for (Index rows : {1, 7, 33, 530}) {
    const Matrix a = normal_matrix(rows, 7, 1), b = normal_matrix(rows, 5, 2);
    CHECK((cross(a, b) - product(a.transpose(), b)).norm() < 1e-10);
    CHECK((gram(a) - product(a.transpose(), a)).norm() < 1e-10);
  }
}

TEST(least_squares_turns_to_qr_when_columns_nearly_repeat) {
  Matrix z = normal_matrix(50, 4, 3);
  z.col(1) = z.col(0) + 1e-7 * z.col(1);
  z.col(3) = 2 * z.col(0) - 3 * z.col(1) + z.col(2);
  const LeastSquares fit(z);
  CHECK(fit.rank() == 3 && fit.fits_exactly(3));
  CHECK_NEAR(fit.coefficients(3)[1], -3, 1e-7);
  z.col(2) = z.col(0);
  CHECK(LeastSquares(z).rank() == 2);
}

TEST(lanczos_iteration_finds_the_leading_eigenvalues) {
  for (double strength : {0.0, 3.0}) {
    const Matrix g = gram(normal_matrix(80, 60, 4) +
                          strength * product(normal_matrix(80, 2, 5), normal_matrix(2, 60, 6)));
    const Spectrum leading = leading_spectrum(g, 2), whole = symmetric_spectrum(g);
    for (Index k = 0; k < 2; ++k)
      CHECK_NEAR(std::abs(leading.vectors.col(k).dot(whole.vectors.col(k))), 1, 1e-10);
  }
}

TEST(every_long_run_estimator_recovers_an_ar1) {
  Vector w = normal_matrix(6000, 1, 8);
  for (Index t = 1; t < w.size(); ++t) w[t] += 0.5 * w[t - 1];
  Workspace<double> space(w.size());
  const Series<double> s = as_series(space, w);
  for (Kernel kernel : {Kernel::bartlett, Kernel::parzen, Kernel::quadratic_spectral}) {
    for (Bandwidth rule : {Bandwidth::newey_west, Bandwidth::andrews})
      CHECK_NEAR(long_run_variance(s, {kernel, rule}), 4, 0.2);
    CHECK_NEAR(prewhitened_variance(s, {kernel}), 4, 0.12);
  }
}

TEST(classical_distributions_match_known_values) {
  CHECK_NEAR(chi_square_sf(18.307038053275146, 10), 0.05, 1e-10);
  CHECK_NEAR(chi_square_sf(99'999 + 700, 99'999), chi_square_sf(100'000 + 700.0035, 100'000), 1e-6);
  CHECK_NEAR(student_cdf(-2.0150483733330233, 5), 0.05, 1e-10);
  CHECK_NEAR(f_sf(3.492828476735632, 2, 20), 0.05, 1e-10);
  CHECK_NEAR(normal_log_cdf(-40), -804.6084420137538, 1e-10);
}

TEST(quantiles_of_draws_are_those_of_a_full_sort_whatever_their_ties_and_outliers) {
  double (*const shapes[])(double) = {
      [](double z) { return z; }, [](double z) { return std::round(3 * z); },
      [](double z) { return 1 / (z * z * z); }, [](double z) { return z > 3 ? HUGE_VAL : z; },
      [](double) { return 2.5; }};
  for (const Index count : {1000, 50'001}) {
    for (const auto shape : shapes) {
      const Matrix z = normal_matrix(count, 1, 9);
      std::vector<double> draws(count);
      std::transform(z.data(), z.data() + count, draws.begin(), shape);
      const auto found = QuantileCurve::from_draws(draws).quantiles();
      std::sort(draws.begin(), draws.end());
      for (int k = 8; k + 8 < QuantileCurve::kPoints; ++k) {
        const double probit = QuantileCurve::kFirstProbit + QuantileCurve::kStep * k;
        const double rank = normal_cdf(probit) * (count + 1) - 1;
        const auto below = static_cast<Index>(rank);
        // The curve parts tied quantiles by a few parts in a billion.
        CHECK_NEAR(found[k], draws[below] + (rank - below) * (draws[below + 1] - draws[below]),
                   1e-7);
      }
    }
  }
}

TEST(the_surfaces_of_cips_and_csb_give_a_distribution_for_every_design) {
  const auto check = [](const AveragedDesign& design, Trend trend) {
    for (int distribution = 0; distribution <= static_cast<int>(AveragedDistribution::csb);
         ++distribution) {
      const QuantileCurve curve =
          averaged_curve(static_cast<AveragedDistribution>(distribution), trend, design);
      const double low = curve.quantile(0.01), high = curve.quantile(0.1);
      CHECK(-100 < low && low < high && high < 5);
      CHECK_NEAR(curve.pvalue(high), 0.1, 1e-9);
      CHECK(curve.pvalue(-1e300) > 0 && curve.pvalue(1e300) < 1);
    }
  };
  for (const Trend trend : {Trend::none, Trend::constant, Trend::linear}) {
    for (const double units : {2, 3, 30, 100'000}) {
      for (const double degrees : {3, 10, 300, 10'000}) {
        for (const int lags : {0, 1, 12, 301}) {
          for (const double k : {0, 1, 20, 500})
            check({units, k, degrees + 2 * k + 4 + (k + 2) * lags, degrees, 1.0 * lags,
                   lags % 2 * 1.0},
                  trend);
        }
      }
    }
  }
}

TEST(the_distributions_of_cips_and_csb_need_no_calibration) {
  Grid y = Random(5, Purpose::process).normal_grid(40, 12);
  for (Index t = 1; t < y.rows; ++t) {
    for (Index i = 0; i < y.cols; ++i) y(t, i) += y(t - 1, i);
  }
  const Sample sample(y.view());
  Inference inference;
  inference.method = Method::asymptotic;
  for (const StatisticPtr& statistic :
       {cips(default_options("cips")), csb(default_options("csb"))}) {
    const Outcome bare = statistic->evaluate(sample, {{}, true});
    CHECK_NEAR(statistic->distribution(0, bare).pvalue(bare.values[0]),
               run_test(*statistic, sample, inference).pvalue(), 1e-12);
  }
}
