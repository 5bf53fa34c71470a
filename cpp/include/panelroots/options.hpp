// Options that the tests share.
#pragma once

#include <string>
#include <vector>

#include "panelroots/panel.hpp"

namespace panelroots {

/// An option has a value that cannot be used. `option` is the name of the parameter or member at
/// fault, such as "trend" or "Covariates::lags", and `reason` completes a sentence about it.
class OptionError : public std::invalid_argument {
 public:
  OptionError(std::string name, std::string why)
      : std::invalid_argument(name + " " + why), option(std::move(name)), reason(std::move(why)) {}

  std::string option, reason;
};

enum class Trend { none = 0, constant = 1, linear = 2 };

/// The columns that a trend adds to a regression.
constexpr int deterministic_terms(Trend trend) {
  return trend == Trend::none ? 0 : trend == Trend::constant ? 1 : 2;
}

/// `by_length` is floor(4 (T/100)^(1/4)), cut to what a unit allows.
enum class LagRule { fixed, aic, bic, hqic, maic, t_stat, by_length };

enum class Kernel { bartlett, parzen, quadratic_spectral };
/// `kurozumi` is Andrews's rule with the root capped at 0.7, which stationarity tests need for
/// power.
enum class Bandwidth { standard, fixed, newey_west, andrews, kurozumi };
enum class Compat { none, plm, stata, punitroots, panicr };

/// How a p-value is got.
enum class Method { automatic, asymptotic, simulated, bootstrap, none };

/// `automatic` is `fitted`: one model of the panel's dynamics, driven by its own residuals.
enum class Resampling { automatic, sieve, block, wild, fitted };

/// How a long-run variance is estimated. Weights are K(j / (lags + 1)).
struct LongRun {
  Kernel kernel = Kernel::bartlett;
  Bandwidth bandwidth = Bandwidth::standard;  ///< `standard` is each test's own rule
  double lags = 0;                            ///< read when `bandwidth` is `fixed`
};

struct Options {
  std::vector<Trend> trend{Trend::constant};  ///< one, or one a unit
  LagRule lag_rule = LagRule::bic;
  std::vector<int> lags{0};  ///< one, or one a unit; read when `lag_rule` is `fixed`
  int max_lags = -1;         ///< -1: min(floor(8 (T/100)^(1/4)), T / 8) at each unit's length
  bool demean = false;
  LongRun long_run;
  Compat compat = Compat::none;
  /// Further deterministic terms, such as dummies, for the estimators and the tests of
  /// cointegration. Each has a row a period, and a column for each unit or one for all.
  std::vector<Grid> deterministic;
  bool reference_solver = false;  ///< send every unit to Householder QR

  Trend trend_of(Index unit) const { return trend[trend.size() == 1 ? 0 : unit]; }
  int terms_of(Index unit) const { return deterministic_terms(trend_of(unit)); }
  int lags_of(Index unit) const { return lags[lags.size() == 1 ? 0 : unit]; }
  bool selects_lags() const { return lag_rule != LagRule::fixed && lag_rule != LagRule::by_length; }

  /// Throws std::invalid_argument unless the options fit a panel of this shape.
  void check(Index periods, Index units) const;
  /// Throws DataError unless `deterministic` is finite in all these cells.
  void check_deterministic(const Coverage& cells) const;
  /// Equal for equal options.
  std::string key() const;
};

/// The covariates of Hansen's regression. Lags and leads are maxima when lags follow a rule.
struct Covariates {
  enum class Source { given, principal_component, mean_of_others };
  Source source = Source::given;
  int lags = 0;
  int leads = 0;
};

/// Bai and Ng's (2002) criteria, of which the lowest wins, and `gr`, Ahn and Horenstein's (2013)
/// growth ratio, of which the highest does.
enum class FactorCriterion { ic1, ic2, ic3, pc1, pc2, pc3, bic3, gr };

struct Factors {
  int count = -1;  ///< -1: choose by `criterion`
  FactorCriterion criterion = FactorCriterion::ic2;
  int max_count = 8;
  bool standardize = true;  ///< for the choice alone
};

struct FactorChoice {
  int count;
  std::vector<double> criterion;       ///< for 0, 1, ... factors
  std::vector<double> variance_share;  ///< explained by 0, 1, ... factors
};

/// The options that the Python function of this name takes by default, such as "cips". They differ
/// from Options{} where a test follows its paper. Throws std::invalid_argument for an unknown name.
Options default_options(const std::string& test);
/// How the Python tests choose their factors on a panel of this shape.
Factors default_factors(Index periods, Index units);

int default_max_lags(Index periods);
int default_fixed_lags(Index periods);

}  // namespace panelroots
