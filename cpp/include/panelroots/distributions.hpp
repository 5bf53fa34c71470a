// Null distributions known by formula or by shipped response surface.
#pragma once

#include <array>
#include <vector>

#include "panelroots/options.hpp"

namespace panelroots {

double normal_cdf(double z);
double normal_log_cdf(double z);
double normal_quantile(double p);
double chi_square_sf(double x, double df);
double student_cdf(double t, double df);
double f_sf(double f, double df1, double df2);

/// Phi(z), kept strictly between 0 and 1.
double probability_of(double probit);

/// A distribution given by its quantiles on an even grid of probits, joined by a monotone cubic.
class QuantileCurve {
 public:
  static constexpr int kPoints = 39;
  static constexpr double kFirstProbit = -3.8;
  static constexpr double kStep = 0.2;

  explicit QuantileCurve(const std::array<double, kPoints>& quantiles);
  /// From simulated draws, continued linearly where fewer than ten lie further out.
  static QuantileCurve from_draws(std::vector<double> draws);

  const std::array<double, kPoints>& quantiles() const { return quantiles_; }
  /// Strictly increasing on the whole real line.
  double probit(double statistic) const;
  double pvalue(double statistic) const { return probability_of(probit(statistic)); }
  double from_probit(double probit) const;
  double quantile(double p) const { return from_probit(normal_quantile(p)); }

 private:
  std::array<double, kPoints> quantiles_;
  std::array<double, kPoints> slopes_;
};

/// The distributions of a unit's t-ratio. `bridge` is that of PANIC's residuals under a linear
/// trend.
enum class UnitRootDistribution {
  df_none,
  df_constant,
  df_linear,
  gls_constant,
  gls_linear,
  bridge
};

inline UnitRootDistribution dickey_fuller_distribution(Trend trend) {
  return trend == Trend::none       ? UnitRootDistribution::df_none
         : trend == Trend::constant ? UnitRootDistribution::df_constant
                                    : UnitRootDistribution::df_linear;
}

/// The distribution for a regression with `nobs` rows; 0 is the limit.
QuantileCurve unit_root_curve(UnitRootDistribution distribution, Index nobs = 0);

/// Hansen's (1995) limit distribution, rho DF + sqrt(1 - rho^2) N(0, 1).
QuantileCurve hansen_curve(double rho2, Trend trend);

struct Moments {
  double mean;
  double variance;
};

/// Null moments of the ADF t-ratio and of its LM form, with `nobs` rows and `lags` lags.
Moments adf_t_moments(Trend trend, Index nobs, int lags);
Moments adf_lm_moments(Trend trend, Index nobs, int lags);

}  // namespace panelroots
