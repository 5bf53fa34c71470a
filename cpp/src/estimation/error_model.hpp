// The error-correction model from which every estimator's bootstrap draws. With u = y - slopes x,
//   du(t) = speed u(t-1) + lags of du + leads and lags of dx + own terms + e(t).
// A unit's own terms are its deterministics, the common terms and dx(t). Its speed is shrunk
// towards the panel's, and the other coefficients are pooled over the standardised units, so that
// they cost a short unit no degrees of freedom. docs/methods-slopes.md has the equations.
#pragma once

#include "distributions/random.hpp"
#include "estimation/slopes.hpp"

namespace panelroots {

class ErrorModel {
 public:
  /// Unless `responds`, u does not depend on the changes in x. There are at least `lags` lags,
  /// where the panel allows.
  ErrorModel(const EstimationData& data, std::vector<CommonTerm> common, bool responds, int lags);

  struct Fit {
    std::vector<UnitSlopes> units;  ///< the long-run slopes
    Vector speeds, deviations;      ///< by unit; a deviation is that of e
    double speed;                   ///< pooled, as the next two are
    Vector lags, responses;         ///< the coefficients of du's lags, and of those of dx
    std::vector<Vector> residuals;
  };
  Fit fit(const Matrix& y, const Execution& execution) const;

  /// Panels with the data's x and first values, and the fit's slopes.
  class Process {
   public:
    /// Every speed is `slower` by this much than the fit's.
    Process(const ErrorModel& model, const Fit& fit, double slower);
    /// With another long-run slope on x[j] in every unit, and the same immediate effect.
    Process with_slope_moved(Index j, double step) const;
    /// Multiplies each period's residuals by its sign.
    Matrix draw(const Vector& signs) const;
    /// A unit's rows, or fewer if the volatile periods outweigh the rest (Kish 1965).
    double effective_rows() const;

    Vector speeds;

   private:
    const ErrorModel& model_;
    Matrix explained_;  ///< slopes times x
    Vector lags_;
    std::vector<Vector> fixed_, shocks_;
  };
  /// The process whose draws are fitted with the speed that `fit` has. Least squares overstates it.
  Process calibrated(const Fit& fit) const;
  /// A random one for each period.
  Vector signs(Random& random) const;

  const bool responds;
  double mean_rows() const;

 private:
  struct UnitRegression;
  /// Each unit's UnitRegression::products.
  std::vector<Matrix> products(const Matrix& y, const Execution& execution) const;
  /// Fit::speed alone.
  double pooled_speed(const Matrix& y, const Execution& execution) const;
  /// u(t-1), the lags of du, and du(t).
  Matrix dynamics(Index unit, const Vector& u) const;
  /// The standardised leads and lags of dx.
  Matrix changes(Index unit) const;
  Vector explained(Index unit, const Vector& slopes) const;
  Matrix purged(Index unit, const MatrixRef& values) const;

  const EstimationData& data_;
  std::vector<UnitDesign> designs_;
  int lags_;
  Index change_count_;
  std::vector<Matrix> change_products_;  ///< by unit, purged of its own terms and x
};

/// Adds a caution if the errors barely revert within the sample.
void check_reversion(Estimate& estimate, const ErrorModel& model,
                     const ErrorModel::Process& process);

}  // namespace panelroots
