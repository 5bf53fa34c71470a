// A panel as the fitted null sees it: units on one scale, and periods weighted by their precision.
#pragma once

#include <cmath>
#include <vector>

#include "simulation/passes.hpp"

namespace panelroots {

/// Whether each unit has lost its mean, weighted by the periods' precision.
enum class Centred { no, by_weights };

/// `values` has NaN where it is missing.
struct ScaledPanel {
  /// The weights are the inverse of the panel's smoothed variance.
  ScaledPanel(const Grid& values, const Execution& team, Centred centred = Centred::no);
  ScaledPanel(const Grid& values, const Execution& team, std::vector<double> period_weights);

  /// Whether some periods weigh far more than others.
  bool uneven() const;

  Execution execution;          ///< for passes over the panel
  Grid z;                       ///< each unit over its scale, with zeros where it is missing
  std::vector<double> scales;   ///< root mean squares, by the weights; 0 for a unit with no values
  std::vector<double> counts;   ///< observations of each unit
  std::vector<double> members;  ///< observations in each period
  std::vector<double> weights;  ///< one a period
  double count = 0;
  /// How many times the variance of a pooled autocorrelation exceeds that of independent, normal
  /// observations. Common shocks and heavy tails raise it. Not measured if weights were given.
  double design_effect = 1;

 private:
  std::vector<double> squares_;  ///< of `z`, in each period
};

/// Entry (t, k) is the sum over units of a(t) b(t - k), for k up to `lags`.
Grid period_products(const Grid& a, const Grid& b, int lags, const Execution& execution);

/// Subtracts from each unit its mean, weighted by period and proof against outliers. Returns the
/// variance of each mean, were the values uncorrelated.
std::vector<double> centre_units(Grid& values, const std::vector<double>& weights,
                                 const Execution& execution);

}  // namespace panelroots
