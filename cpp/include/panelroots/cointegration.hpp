// Panel cointegration: statistics for run_test, and estimators of the long-run coefficients.
// Each x has y's units, or one column common to all.
#pragma once

#include <cstdint>

#include "panelroots/statistic.hpp"

namespace panelroots {

StatisticPtr kao(const Options& options);
StatisticPtr pedroni(const Options& options);
/// `leads` is a maximum when lags follow a rule.
StatisticPtr westerlund(const Options& options, int leads = 0);
StatisticPtr mccoskey_kao(const Options& options);
/// Westerlund's (2005) variance ratios.
StatisticPtr westerlund_vr(const Options& options);
/// Johansen's tests that the rank of (y, x) is at most `rank`, combined by Fisher's method. Lags
/// are fixed. With `restricted`, the last deterministic term enters only the long-run relations.
StatisticPtr johansen_fisher(const Options& options, int rank = 0, bool restricted = true);

enum class CointegrationTest { pedroni, westerlund, mccoskey_kao, westerlund_vr };

/// The moments that standardise each row of a test, from `draws` null units of 1,000 periods (more
/// for over 20 regressors). The library ships them for the usual models, and calls this for others.
std::vector<Moments> simulate_limit_moments(CointegrationTest test, Trend trend, int regressors,
                                            Index draws, std::uint64_t seed,
                                            const Execution& execution);

/// An estimate less its true value is taken to be bias + noise * (Student's t with `degrees`).
struct SlopeError {
  double bias, noise, degrees;

  /// The chance of an error larger than |distance|: the p-value of a value that far away.
  double pvalue(double distance) const;
  /// Half the width of the interval that is centred on the estimate and has this coverage.
  double reach(double coverage) const;
};

/// Vectors have an entry for each regressor; grids have a row a unit.
struct Estimate {
  std::vector<double> params;
  std::vector<double> std_errors;  ///< the papers' own
  /// The t-ratio for the value b is t_at_zero - b * t_per_unit.
  std::vector<double> t_at_zero, t_per_unit;
  Grid unit_params, unit_std_errors;
  std::vector<double> nobs;
  /// For intervals and tests. Those of fmols and dols allow for the bias that remains in a short
  /// panel, for dependence between units, for changing volatility and for slopes that differ.
  std::vector<SlopeError> errors;
  std::vector<std::string> cautions;  ///< why `errors` may not hold
};

/// Fully modified OLS (Phillips and Hansen 1990; Pedroni 2000).
Estimate fmols(const Sample& sample, const Options& options, bool pooled = false,
               const Execution& execution = {});
/// Dynamic OLS (Stock and Watson 1993; Pedroni 2001; Mark and Sul 2003).
Estimate dols(const Sample& sample, const Options& options, int lags = 2, int leads = 2,
              bool pooled = false, const Execution& execution = {});
/// Common correlated effects (Pesaran 2006). The variables need not be cointegrated.
Estimate cce(const Sample& sample, const Options& options, bool pooled = false,
             const Execution& execution = {});

}  // namespace panelroots
