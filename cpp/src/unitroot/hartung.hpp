// Hartung's (1999) combination of correlated probits.
#pragma once

#include "panelroots/panel.hpp"

namespace panelroots {

/// The combined probit. With weights w, the sums are of w z, w, w^2.
double hartung(double weighted_sum, double weights, double squared_weights, double probit_variance,
               Index units, double kappa);
/// His estimate of their common correlation.
double hartung_correlation(double probit_variance, Index units);

}  // namespace panelroots
