// What the fitted null found in the data.
#pragma once

#include <vector>

namespace panelroots {

/// Why a fitted null may not hold the test's size on these data.
enum class Caution {
  few_periods,         ///< too few signs to flip, so units were drawn as if independent
  nearly_stationary,   ///< the changes have a moving average that all but cancels the unit root
  nearly_integrated,   ///< slow mean reversion cannot be told from random walks
  bounce_unexplained,  ///< too few values to tell mean reversion from a negative moving average
  short_and_wide,      ///< so many units magnify what so few periods leave of the fit's error
};

/// One variable's model: w(t) = sum of ar w(t - j) + e(t) + sum of ma e(t - j), pooled over units.
struct VariableFit {
  bool integrated = true;  ///< w is the change of the series, not its level
  std::vector<double> ar, ma;
  bool units_differ = false;  ///< each unit has coefficients of its own around those
  int factors = 0;            ///< common shocks whose dynamics differ from the rest
  bool drifts = false;        ///< draws keep each unit's drift
  bool linked = false;        ///< w is what the regressors' changes leave of y's
  /// Above 0 where levels pass for random walks, in all units or a group: the lowest root that fits
  /// them. Their model is then a plainly stationary one, and not an estimate.
  double lowest_root = 0;
};

struct NullFit {
  std::vector<VariableFit> variables;  ///< y, then each x; empty unless a null was fitted
  double mean_run = 1;                 ///< of equal signs; above 1 where units lead one another
  bool independent_units = false;      ///< each unit has signs of its own
  std::vector<Caution> cautions;
};

}  // namespace panelroots
