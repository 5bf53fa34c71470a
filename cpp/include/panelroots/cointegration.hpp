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

enum class CointegrationTest { pedroni, westerlund, mccoskey_kao };

/// The moments that standardise each row of a test, from `draws` null units of 1,000 periods (more
/// for over 20 regressors). The library ships them for up to 8 regressors, and calls this beyond.
std::vector<Moments> simulate_limit_moments(CointegrationTest test, Trend trend, int regressors,
                                            Index draws, std::uint64_t seed,
                                            const Execution& execution);

/// Vectors have an entry for each regressor; grids have a row a unit.
struct Estimate {
  std::vector<double> params, std_errors;
  /// The t-ratio for the value b is t_at_zero - b * t_per_unit.
  std::vector<double> t_at_zero, t_per_unit;
  Grid unit_params, unit_std_errors;
  std::vector<double> nobs;
};

/// Fully modified OLS (Phillips and Hansen 1990; Pedroni 2000).
Estimate fmols(const Sample& sample, const Options& options, bool pooled = false,
               const Execution& execution = {});
/// Dynamic OLS (Stock and Watson 1993; Pedroni 2001; Mark and Sul 2003).
Estimate dols(const Sample& sample, const Options& options, int lags = 2, int leads = 2,
              bool pooled = false, const Execution& execution = {});

}  // namespace panelroots
