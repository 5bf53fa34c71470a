// Lag polynomials, and the ARMA models made of them.
#pragma once

#include <vector>

#include "panelroots/panel.hpp"

namespace panelroots {

/// Entry j multiplies lag j. Entry 0 is 1.
using Polynomial = std::vector<double>;

/// ar(L) w = ma(L) e.
struct Arma {
  Polynomial ar{1.0};
  Polynomial ma{1.0};
};

Polynomial multiplied(const Polynomial& a, const Polynomial& b);
inline Arma multiplied(const Arma& a, const Arma& b) {
  return {multiplied(a.ar, b.ar), multiplied(a.ma, b.ma)};
}

/// numerator / denominator, as far as lag `lags`.
Polynomial expansion(const Polynomial& numerator, const Polynomial& denominator, int lags);

/// The value at L = 1, which is 0 for a unit root.
double at_one(const Polynomial& p);

/// `p` with its roots moved outwards as little as makes it stable, and at least `floor` at L = 1.
Polynomial restrained(const Polynomial& p, double floor);

/// The variance of w, in variances of e.
double variance_of(const Arma& model);

/// The correlation of w with its first lag.
double first_correlation(const Arma& model);

/// The long-run standard deviation of w over its standard deviation. It is 1 for white noise, and 0
/// for the changes of a stationary series.
double long_run_ratio(const Arma& model);

/// `model`, made stable, and drawn towards white noise until its long_run_ratio is `floor` or more.
Arma with_long_run_floor(const Arma& model, double floor);

/// One side of each unit's model, a row a lag and a column a unit, times `sign`.
Grid coefficient_rows(const std::vector<Arma>& models, Polynomial Arma::* side, double sign);

}  // namespace panelroots
