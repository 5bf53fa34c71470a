// Estimators of the long-run coefficients of y on x. Each x has y's units, or one column common to
// all. With `threads` at 0, all that are available are used.
#pragma once

#include "panelroots/execution.hpp"
#include "panelroots/options.hpp"

namespace panelroots {

/// An estimate less its true value is taken to be bias + noise * (Student's t with `degrees`).
struct SlopeError {
  double bias, noise, degrees;

  /// The chance of an error larger than |distance|: the p-value of a value that far away.
  double pvalue(double distance) const;
  /// Half the width of the interval that is centred on the estimate and has this coverage.
  double half_width(double coverage) const;
  /// The standard error that makes the 95% interval the estimate plus or minus 1.96 of them.
  double std_error() const;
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
Estimate fmols(const Sample& sample, const Options& options, bool pooled = false, int threads = 0,
               const Progress& progress = {});
/// Dynamic OLS (Stock and Watson 1993; Pedroni 2001; Mark and Sul 2003).
Estimate dols(const Sample& sample, const Options& options, int lags = 2, int leads = 2,
              bool pooled = false, int threads = 0, const Progress& progress = {});
/// Common correlated effects (Pesaran 2006). The variables need not be cointegrated.
Estimate cce(const Sample& sample, const Options& options, bool pooled = false, int threads = 0,
             const Progress& progress = {});

}  // namespace panelroots
