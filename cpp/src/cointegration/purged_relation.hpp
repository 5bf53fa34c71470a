// Each unit's y and regressors, purged of its deterministics and of the cross-section means that
// stand in for common factors (Pesaran 2006), in any number type.
#pragma once

#include <optional>

#include "panelroots/options.hpp"
#include "regression/regression.hpp"
#include "series/panel.hpp"

namespace panelroots {

template <class Real>
class PurgedRelations {
 public:
  /// The means enter at lags 0 to `mean_lags`, or not at all. They are over the units whose whole
  /// row is observed. With `screen`, data whose means are of no use are refused.
  PurgedRelations(Panel<Real>& panel, const Options& options, std::optional<int> mean_lags,
                  bool screen);

  struct Own {
    SeriesList<Real> series;   ///< each x, and then y
    Symmetric<Real> products;  ///< of those
    Fit<Real> fit;             ///< of y on x
    int purged;                ///< the number of columns that were taken out
  };
  /// Throws UnitFault for a unit that is too short, or whose regressors are collinear.
  Own of(Unit<Real>& unit) const;

  /// Adds a unit's products to `sums`, on the scales that all units share.
  void pool(const Unit<Real>& unit, const Own& own, Real* sums) const;
  /// The slopes from such sums.
  const Real* pooled_slopes(std::vector<Real> sums) const;
  /// What turns a pooled slope on x number j, from 0, into one on the unit's own scales.
  static double slope_factor(const Unit<Real>& unit, int j) {
    return unit.relative_scale(j + 1) / unit.relative_scale(0);
  }

  int regressors() const { return regressors_; }
  const CoveragePtr& coverage() const { return complete_; }

 private:
  Series<Real> mean_of_units(std::size_t v, const std::vector<int>& members) const;
  /// Extends a `basis` that is orthonormal, and orthogonal to the trend.
  SeriesList<Real> with_means(SeriesList<Real> basis, Workspace<Real>& space,
                              const Rows& rows) const;

  Panel<Real>& panel_;
  const Options& options_;
  int terms_, regressors_, mean_lags_;
  CoveragePtr complete_, periods_;
  SeriesList<Real> means_;
  SeriesList<Real> shared_basis_;  ///< where all units have the same rows
};

}  // namespace panelroots
