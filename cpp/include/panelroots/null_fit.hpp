// The options of the fitted null, and what it found in the data. docs/pvalues.md states the model.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace panelroots {

struct NullOptions {
  /// A unit root means that permanent shocks give at least this share of the changes' variance.
  double permanent = 0.1;
  /// Stationarity means that no root is above this. By default it is the slowest reversion that
  /// the panel can tell from a random walk.
  std::optional<double> max_root;
  int seasons = 0;  ///< periods in a year, if draws should keep seasonal means
};

/// One variable's model: w(t) = sum of ar w(t - j) + e(t) + sum of ma e(t - j) in a typical unit.
struct VariableFit {
  bool integrated = true;  ///< w is the change of the series, not its level
  std::vector<double> ar, ma;
  std::vector<std::pair<std::string, double>> weights;  ///< of each family of short-run models
  double root = 1;                 ///< its weighted mean, before the null is imposed
  std::optional<double> max_root;  ///< where the null is that this variable is stationary
  double permanent_share = 1;      ///< of the short-run model's variance
  double unit_spread = 0;          ///< the standard deviation of units' first autocorrelations
  double effective_units = 1;      ///< the number of independent units that the panel is worth
  bool drifts = false;             ///< draws keep each unit's drift
  bool linked = false;             ///< w is what the regressors leave of y's changes

  // What draws hold as it is.
  int seasons = 0, outliers = 0, factors = 0;
};

/// A property of the data that the fitted null keeps and a textbook formula may ignore.
enum class Feature { none, dynamics, dependence, volatility, fixed_parts, common_part };

struct NullFit {
  std::vector<VariableFit> variables;  ///< y, then each x; empty unless a null was fitted
  bool independent_units = false;      ///< each unit has signs of its own
  bool always_held = false;            ///< every draw holds the common part, which the test removes
};

}  // namespace panelroots
