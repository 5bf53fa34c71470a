// Unit-root and stationarity statistics. Pass one to run_test. docs/methods.md has the formulas.
// default_options and default_factors give the choices that Python makes for each test.
#pragma once

#include "panelroots/statistic.hpp"

namespace panelroots {

/// The test applied to each unit. `bridge` is the ADF test on a series less its end-to-end line.
enum class UnitTest { adf, phillips_perron, df_gls, bridge };

enum class Combination { normal, fisher, pm, logit, hartung, simes };

/// One series. On a wider panel the value is the mean, and each unit has its own statistic.
StatisticPtr single_series(const Options& options, UnitTest test = UnitTest::adf);
/// Hansen (1995), for one series.
StatisticPtr hansen_cadf(const Options& options, const Covariates& covariates = {});
/// Kwiatkowski, Phillips, Schmidt and Shin (1992), for one series. The null is stationarity.
StatisticPtr kpss(const Options& options);
/// Phillips, Shi and Yu's (2015) test against explosive episodes, for one series or a panel. Lags
/// are fixed. A window has at least `min_window` rows; 0 is floor(0.01 T + 1.8 sqrt(T)).
StatisticPtr gsadf(const Options& options, int min_window = 0);

// Independent units.
StatisticPtr llc(const Options& options);
StatisticPtr ips(const Options& options, bool truncate = false);
StatisticPtr fisher(const Options& options, UnitTest test = UnitTest::adf,
                    Combination headline = Combination::normal);
StatisticPtr hadri(const Options& options, bool heteroskedastic = true);
StatisticPtr breitung(const Options& options, bool robust = false);
StatisticPtr harris_tzavalis(const Options& options);

/// How cross-section averages are formed.
struct Averaging {
  std::vector<double> weights;  ///< one a unit of y; empty is equal
  std::vector<int> weighted_x;  ///< positions in x of the regressors that have y's units
  bool detrend_x = false;
  /// Where Options asks for a rule, choose the fewest lags beyond which the others are jointly
  /// insignificant at 5%, as Stata's xtcips does.
  bool joint_lag_test = false;
};

// Cross-section averages. The papers' lags are LagRule::by_length.
StatisticPtr cips(const Options& options, const Averaging& averaging = {}, bool truncate = false);
/// The mean of the plain ADF t-ratios, which plm's cipstest gives in its models "mg" and "dmg".
StatisticPtr mean_adf(const Options& options, bool truncate = false);
StatisticPtr csb(const Options& options, const Averaging& averaging = {});

struct ProbitCombination {
  double cd_level = 0.10;  ///< Hartung's correction applies when the CD p-value is below this
  double kappa = 0.2;
  std::vector<double> weights;
};
StatisticPtr pcadf(const Options& options, const Covariates& covariates = {},
                   const ProbitCombination& combination = {});

// Estimated factors. The papers' kernel is Kernel::quadratic_spectral.
StatisticPtr panic(const Options& options, const Factors& factors = {});
/// `from_first` measures each unit from its first value. The paper does not, and its statistic has
/// no power on data far from zero.
StatisticPtr moon_perron(const Options& options, const Factors& factors = {},
                         bool from_first = true);
StatisticPtr ploberger_phillips(const Options& options, const Factors& factors = {});
StatisticPtr cpo(const Options& options, const Factors& factors = {});
/// PANIC with the cross-section means of y and of each x as its factors.
StatisticPtr panicca(const Options& options);

// Other dependence.
StatisticPtr chang_iv(const Options& options);
StatisticPtr chang_song(const Options& options, const Covariates& covariates = {});
StatisticPtr suradf(const Options& options);
StatisticPtr smith_bootstrap(const Options& options);
/// Each unit's strongest of four tests, with and without a trend, each over its null `quantile`.
StatisticPtr union_test(const Options& options, double quantile = 0.05);

}  // namespace panelroots
