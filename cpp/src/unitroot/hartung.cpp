#include "unitroot/hartung.hpp"

#include <algorithm>
#include <cmath>

namespace panelroots {

double hartung_correlation(double probit_variance, Index units) {
  return std::max(-1.0 / (units - 1), 1 - probit_variance);
}

double hartung(double weighted_sum, double weights, double squared_weights, double probit_variance,
               Index units, double kappa) {
  const double rho = hartung_correlation(probit_variance, units);
  const double corrected = rho + kappa * std::sqrt(2.0 / (units + 1)) * (1 - rho);
  return weighted_sum /
         std::sqrt(squared_weights + (weights * weights - squared_weights) * corrected);
}

}  // namespace panelroots
