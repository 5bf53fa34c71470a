// ADF regressions in packs: regression/adf.hpp for replications.
#pragma once

#include "packed/draws.hpp"
#include "regression/adf.hpp"

namespace panelroots {

class PackedAdf {
 public:
  /// For series with the coverage of `y`. Both must outlive it.
  PackedAdf(const Variable& y, const Options& options);

  /// False if some regression has too many columns.
  bool usable() const;
  /// Chooses the lags of the drawn unit's `series`, and leaves its fits in `fits`.
  void fit(UnitDraw& unit, const PackedSeries& series);
  /// The same, but returns the lanes that lost precision instead of fitting them again.
  LaneSet try_fit(UnitDraw& unit, const PackedSeries& series);
  /// The fit of the one series in `y`, which has the coverage of `unit`, in double precision.
  UnitFit fit_alone(const Variable& y, Index unit) const;

  ByLane<UnitFit> fits;

 private:
  const Options& options_;
  std::vector<UnitSpec> specs_;
  std::vector<float> growth_;  ///< LagChooser::growth at each unit's rows
};

Rows rows_of(const UnitSpec& spec);

/// Stores each lane's `fit`, whose first `base` regressors are not lags, at entry `unit`.
void store_fits(const PackedRegression& regression, const PackFit& fit, int base, const Pack& lags,
                double scale, Index unit, ByLane<UnitFit>& fits);

/// One lane's levels in the data's units, as a column that is NaN outside `rows`. Throws DataError
/// if they are not finite.
Grid lane_values(const PackedSeries& series, int lane, const Rows& rows, Index periods);

/// Fits one lane's series again in double precision, or else loses the lane. `request.common`
/// is that lane's.
void redo_fit(UnitDraw& unit, int lane, const PackedSeries& series, UnitSpec spec, bool select,
              const Options& options, const AdfRequest& request, UnitFit& fit);

}  // namespace panelroots
