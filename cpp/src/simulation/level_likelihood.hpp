// The restricted likelihood (Patterson and Thompson 1971) of a panel of levels: that of what the
// units' means, trends and regressors cannot explain. Least-squares residuals look far less
// persistent than the errors behind them. This likelihood allows for that, and holds up to a root
// of one (Chen and Deo 2009).
#pragma once

#include <functional>

#include "simulation/arma.hpp"
#include "simulation/residuals.hpp"

namespace panelroots {

class LevelLikelihood {
 public:
  /// Reads a part of a large panel. Each unbroken run of a unit counts as a series. Models are cut
  /// to autoregressions on `lags` lags. A rough `root` serves Residuals::with_responses.
  LevelLikelihood(const Residuals& levels, double root, int lags, const Execution& execution);

  bool empty() const { return runs_.empty(); }
  /// How many independent units the runs that were long enough to read are worth.
  double units() const { return units_ / effect_; }

  /// -2 ln(likelihood) over the design effect; enormous unless the model is stationary.
  double deviance(const Arma& model) const;
  /// Moves `at` to the least deviance that Newton's method finds, and returns that.
  double minimise(const std::function<Arma(const Vector&)>& model, Vector& at) const;

 private:
  struct Series {
    Index length, columns;  ///< the regressors, then the levels
  };

  int lags_;
  Execution execution_;
  double units_ = 0, effect_ = 1;
  std::vector<Series> runs_;
  Matrix products_;  ///< a row a pair of lags, and a column a pair of a run's columns
};

}  // namespace panelroots
