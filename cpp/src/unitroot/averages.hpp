// The cross-section averages that augment each unit's regression (Pesaran 2007).
#pragma once

#include "panelroots/unitroot.hpp"
#include "regression/adf.hpp"

namespace panelroots {

/// The weights of the units of variable `v`, of which the largest is 1.
Vector averaging_weights(const Sample& sample, const Averaging& averaging, std::size_t v);
/// The cells of y, but for the periods in which some x has no unit.
CoveragePtr coverage_with_averages(const Sample& sample);

/// For regressions with `lags` lags: each variable's mean changes at lags 0 to `lags` and, with
/// `level`, its lagged mean level. A period's means are over the units that have all of those, so
/// an average whose membership changes is never differenced.
template <class Real>
class Averages {
 public:
  /// `y` stands for y's own coverage. In a balanced panel any other lags' averages can be `reused`.
  /// With `differenced`, the changes are instead those of the mean of whichever units are observed.
  Averages(Panel<Real>& panel, const Coverage& y, const Averaging& averaging, int lags, bool level,
           bool centred, bool differenced, const Averages* reused);

  /// Throws DataError if they are collinear with each other or with `terms` deterministics.
  void require_distinct(int terms) const;
  /// Sums their products once for all the regressions whose rows are among `rows`.
  void share_products(const std::vector<Rows>& rows);
  /// The complete regression of y, on its rows that `most` lags allow.
  Adf<Real> regression(const Series<Real>& y, int terms, int most, bool serial_test) const;

 private:
  /// The lagged level, then the changes at each lag. In a balanced panel those are one series.
  std::vector<const Real*> average(std::size_t v, const Coverage& coverage, const Vector& weights,
                                   bool detrend, bool centred) const;
  std::vector<const Real*> differenced_average(const Coverage& coverage, const Vector& weights,
                                               bool centred) const;
  void add_columns(Regression<Real>& regression, Workspace<Real>& space, const Rows& rows) const;

  Panel<Real>& panel_;
  int lags_;
  bool level_;
  CoveragePtr periods_;  ///< those that have averages
  std::vector<std::vector<const Real*>> means_;
  /// The products of 1, the period and the averages, in each lane, summed up to each period at
  /// which some rows begin or end. `place_` has that period's place among them.
  std::vector<std::array<double, kLaneCount<Real>>> running_;
  std::vector<int> place_;
};

}  // namespace panelroots
