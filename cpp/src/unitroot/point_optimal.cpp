// Ploberger and Phillips's test and the common point-optimal test (Moon, Perron and Phillips 2007,
// 2014), on units scaled by the deviation of their changes and defactored as in Moon and Perron
// (2004).
#include "panelroots/unitroot.hpp"
#include "regression/series.hpp"
#include "unitroot/factor_test.hpp"

namespace panelroots {

namespace {

class LikelihoodTest : public FactorTest {
 public:
  using FactorTest::FactorTest;

 private:
  /// `z` is defactored, and starts from zero; under a trend it ends there too.
  virtual double statistic(const Matrix& z, const Nuisance& nuisance) const = 0;

  Outcome test(Matrix levels, int factors, double, const Context& context) const final {
    Matrix changes = panel_differences(levels, trending());
    for (Index i = 0; i < changes.cols(); ++i)
      changes.col(i) /= detrended(changes.col(i), 1).norm();
    levels.row(0).setZero();
    levels.bottomRows(changes.rows()) = cumulated(changes);
    const Matrix errors = PooledAutoregression(levels).residuals;
    const Matrix loadings = principal_loadings(errors, factors, context.execution);
    const Matrix rest = defactored(levels, loadings);
    Outcome outcome;
    outcome.values = {statistic(
        rest, Nuisance(defactored(errors, loadings), options().long_run, context.execution))};
    test_defactored(outcome, rest, loadings, context);
    return outcome;
  }
};

class PlobergerPhillips final : public LikelihoodTest {
 public:
  PlobergerPhillips(const Options& options, const Factors& factors)
      : LikelihoodTest(options, factors, "ploberger-phillips", {{"pp"}}) {}

 private:
  double statistic(const Matrix& z, const Nuisance& nuisance) const override {
    const double n = static_cast<double>(z.cols()), t = z.rows() - 1.0;
    const double mean = trending() ? (1 - 1 / (t * t)) / 6 : (1 + 1 / t) / 2;
    double sum = 0;
    for (Index i = 0; i < z.cols(); ++i)
      sum += sum_of_squares(z.col(i)) / nuisance.long_run_variances[i];
    return (sum / (n * t * t) - mean) * std::sqrt((trending() ? 45 : 3) * n);
  }
};

/// Twice the log likelihood ratio against the root 1 - theta / T, centred and scaled. The constant
/// c of the papers is 1, so theta is N^(-1/2), or N^(-1/4) with trends.
class CommonPointOptimal final : public LikelihoodTest {
 public:
  CommonPointOptimal(const Options& options, const Factors& factors)
      : LikelihoodTest(options, factors, "cpo", {{"cpo"}}) {}

 private:
  double statistic(const Matrix& z, const Nuisance& nuisance) const override {
    const Index t = z.rows() - 1;
    const double theta = std::pow(z.cols(), trending() ? -0.25 : -0.5), pull = theta / t;
    const Vector trend = Vector::LinSpaced(t, 1, 1 + pull * (t - 1));  // quasi-differenced
    const double trend_ss = sum_of_squares(trend);

    // The mean of one unit's term for a Gaussian random walk.
    double null_mean = pull * pull * t * (t - 1) / 2, later = 0;
    if (trending()) null_mean += 1;
    for (Index s = t - 1; trending() && s >= 0; later += trend[s--]) {
      null_mean -= (trend[s] + pull * later) * (trend[s] + pull * later) / trend_ss;
    }

    double sum = 0;
    for (Index i = 0; i < z.cols(); ++i) {
      const Vector changes = z.col(i).tail(t) - z.col(i).head(t);
      const auto lagged = z.col(i).head(t);
      double ratio = pull * (2 * dot(changes, lagged) + pull * sum_of_squares(lagged));
      if (trending()) ratio -= std::pow(dot(trend, changes + pull * lagged), 2) / trend_ss;
      const double w = nuisance.long_run_variances[i];
      sum += (ratio - theta * (w - sum_of_squares(changes) / t)) / w - null_mean;
    }
    return sum * std::sqrt(trending() ? 45 : 0.5);
  }
};

}  // namespace

StatisticPtr ploberger_phillips(const Options& options, const Factors& factors) {
  return std::make_shared<PlobergerPhillips>(options, factors);
}

StatisticPtr cpo(const Options& options, const Factors& factors) {
  return std::make_shared<CommonPointOptimal>(options, factors);
}

}  // namespace panelroots
