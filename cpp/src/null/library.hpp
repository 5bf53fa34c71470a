// The short-run models that the fitted null weighs, as spectra.
#pragma once

#include "linalg/dense.hpp"
#include "null/constants.hpp"

namespace panelroots::fitted {

constexpr Index kPoints = kIntervals + 1;

/// Each matrix has a column for each model, in the order of their families.
struct Library {
  Matrix log_spectra, precisions;  ///< at the kPoints frequencies; a precision is 1 / spectrum
  Vector permanent_shares;
  std::vector<Family> families;
  Index first_order = 0;  ///< the number of models with at most one coefficient

  /// Each family's weight, spread evenly over its models that have at least a `permanent` share.
  Vector log_priors(double permanent) const;
};

const Library& library();

/// The variance of the changes of a series' random-walk part, over that of its changes.
double permanent_share(const VectorRef& log_spectrum);

/// The MA(1) that has a given negative first autocorrelation, or the AR(1) that has a positive one.
struct FirstOrder {
  double ar = 0, ma = 0;

  /// The autocorrelation is first kept to what a `permanent` share allows.
  FirstOrder(double autocorrelation, double permanent);
  Eigen::ArrayXd spectrum(const Eigen::ArrayXd& cosines) const;
};

/// The coefficients of the autoregression, of at most this order, that has the spectrum's
/// autocorrelations (Levinson 1947; Durbin 1960).
std::vector<double> autoregression_of(const VectorRef& log_spectrum, Index order);

}  // namespace panelroots::fitted
