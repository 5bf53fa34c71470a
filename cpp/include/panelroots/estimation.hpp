// Estimators of the long-run coefficients of y on x. Each x has y's units, or one column common to
// all. Of an Inference they read the method, `reps`, `seed`, `threads` and `progress`.
// Method::asymptotic gives the papers' errors, and any other our bootstrap's.
#pragma once

#include <optional>

#include "panelroots/inference.hpp"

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
  /// The papers' t-ratio for the value b is t_at_zero - b * t_per_unit.
  std::vector<double> t_at_zero, t_per_unit;
  /// NaN where a pooled estimator meets a regressor that has no variation of its own in the unit.
  Grid unit_params, unit_std_errors;
  std::vector<double> nobs;
  Grid residuals;  ///< laid out like y

  /// For intervals and tests.
  std::vector<SlopeError> errors;
  Index reps = 0;

  Named<double> details;
  /// Details with an entry for each regressor, unit or short-run term.
  Named<std::vector<double>> lists;
  std::vector<std::string> cautions;  ///< why `errors` may not hold
  std::vector<Index> unadjusting;     ///< units that show no return to their long-run relation
};

/// Fully modified OLS (Phillips and Hansen 1990; Pedroni 2000).
Estimate fmols(const Sample& sample, const Options& options, bool pooled = false,
               const Inference& inference = {});
/// Dynamic OLS (Stock and Watson 1993; Pedroni 2001; Mark and Sul 2003). Lags and leads that are
/// not given are 2, or fewer if the shortest unit needs it.
Estimate dols(const Sample& sample, const Options& options, std::optional<int> lags = {},
              std::optional<int> leads = {}, bool pooled = false, const Inference& inference = {});

// Static regressions, whose variables need not be cointegrated.

/// The mean of the units' least-squares slopes (Pesaran and Smith 1995).
Estimate mean_group(const Sample& sample, const Options& options, const Inference& inference = {});
/// Common correlated effects (Pesaran 2006).
Estimate cce(const Sample& sample, const Options& options, bool pooled = false,
             const Inference& inference = {});
/// The augmented mean group (Eberhardt and Teal 2010).
Estimate amg(const Sample& sample, const Options& options, const Inference& inference = {});

/// The orders of an autoregressive distributed lag model, which count lags of the levels. One that
/// is not given is chosen for the whole panel by Options::lag_rule, up to Options::max_lags.
struct ArdlOrders {
  std::optional<int> lags = 1, x_lags = 1;
};
enum class ArdlPooling { pmg, mean_group, fixed_effects };

/// Pesaran, Shin and Smith (1999). The short-run terms are listed in this order: the constant, the
/// trend, Options::deterministic, each dx at its lags, and the lags of dy.
Estimate panel_ardl(const Sample& sample, const Options& options,
                    ArdlPooling pooling = ArdlPooling::pmg, const ArdlOrders& orders = {},
                    const Inference& inference = {});
/// Chudik and Pesaran (2015). Lags of the means that are not given are floor(T^(1/3)), or fewer if
/// the shortest unit needs it.
Estimate cs_ardl(const Sample& sample, const Options& options, const ArdlOrders& orders = {},
                 std::optional<int> mean_lags = {}, const Inference& inference = {});
/// Chudik, Mohaddes, Pesaran and Raissi (2016), with the same default for both orders.
Estimate cs_dl(const Sample& sample, const Options& options, std::optional<int> x_lags = {},
               std::optional<int> mean_lags = {}, const Inference& inference = {});

}  // namespace panelroots
