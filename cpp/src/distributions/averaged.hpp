// The Gaussian nulls of the tests with cross-section averages, by response surface.
#pragma once

#include "panelroots/distributions.hpp"

namespace panelroots {

/// Each distribution is of a form that is small under the alternative, and may take any real value.
enum class AveragedDistribution {
  cadf,       ///< one unit's t-ratio
  cips,       ///< their mean
  truncated,  ///< their mean, after truncation
  cp,         ///< -log(CP / 2N)
  cz,         ///< CZ / sqrt(N)
  csb,        ///< log(CSB)
};

/// A panel's regressions. Where they differ between units, these are means.
struct AveragedDesign {
  double units = 0;
  double regressors = 0;  ///< variables beside y
  double rows = 0;
  double degrees = 0;  ///< of freedom
  double lags = 0;
  double odd_lags = 0;  ///< the share of units whose lags are odd
};

/// Finite and increasing for every design with 2 units and 3 degrees of freedom, or more.
QuantileCurve averaged_curve(AveragedDistribution distribution, Trend trend,
                             const AveragedDesign& design);

}  // namespace panelroots
