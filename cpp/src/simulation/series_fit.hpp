// The dynamics of one panel of changes, or of stationary levels, estimated under the null.
#pragma once

#include <functional>
#include <optional>

#include "panelroots/null_fit.hpp"
#include "simulation/pooled_arma.hpp"
#include "simulation/residuals.hpp"
#include "simulation/signed_null.hpp"

namespace panelroots {

/// How far units may differ: not at all, around one model, or also by falling into two groups.
enum class Spread { none, deviations, groups };

struct SeriesKind {
  bool differences;  ///< the values are the changes of walks, not stationary levels
  int terms;         ///< what was taken out of each unit: nothing, a mean, or a line
  /// Does to a drawn panel what was done to the data. If unset, it centres where `terms` is not 0.
  std::function<Grid(const Grid&, const Execution&)> reduce;
  std::uint64_t stream = 0;  ///< keeps the noise of different series apart
  bool independent_units = false;
  bool tested = true;  ///< the null is about these series, so the fit has a floor
  Spread spread = Spread::groups;
  bool may_leave_null = true;  ///< allows SeriesFit::beyond_null
  /// If not empty, replaces own_order, which cannot tell the multiples of one factor apart.
  std::vector<Index> order;
  UnitRegressors regressors;  ///< needed for levels that may leave the null
};

struct SeriesFit {
  Arma pooled;
  std::vector<Arma> units;
  bool heterogeneous = false;
  bool grouped = false;           ///< `pooled` is then the larger group's
  Grid residuals;                 ///< presample first; NaN outside each unit's span
  Grid innovations;               ///< the residuals, made ready to be flipped
  std::vector<SignScore> scores;  ///< of the pooled coefficients, over the rows of `residuals`
  /// The least that the model may have of a long_run_ratio, for changes, or of its AR side at
  /// L = 1, for levels. Otherwise the null would take in the alternative.
  double floor = 0;
  std::optional<Caution> caution;
  bool beyond_null =
      false;  ///< the data are plainly the alternative, which the fit does not imitate
  /// Set where levels pass for random walks: the lowest root that fits them.
  std::optional<double> lowest_root;
  double effective_units = 1;

  bool white() const { return !heterogeneous && pooled.ar.size() + pooled.ma.size() == 2; }
  /// The innovations, with NaN where the residuals have it.
  Grid ready() const;
  Component component() &&;
};

/// Chooses one model for the panel, lets units deviate from it where they evidently do, and
/// corrects its bias by simulation. `values` has NaN where it is missing.
SeriesFit fit_series(const Grid& values, const SeriesKind& kind, const Execution& execution);

/// `model` within the bounds of a fit of that kind.
Arma bounded(const Arma& model, bool differences, double floor);

}  // namespace panelroots
