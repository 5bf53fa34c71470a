// ADF-type regressions for a whole panel: the SIMD path, with QR for every awkward unit.
#pragma once

#include <cmath>

#include "linalg/least_squares.hpp"
#include "panelroots/options.hpp"
#include "simd/kernels.hpp"

namespace panelroots {

using simd::UnitFit;
using simd::UnitSpec;

/// Further lags that the LM test for residual serial correlation tries.
constexpr int kSerialLags = 3;

inline double t_ratio(const UnitFit& fit, bool variance_over_rows = false) {
  const int divisor = variance_over_rows ? fit.rows : fit.rows - fit.coefficients;
  return fit.slope * std::sqrt(fit.level_ss * divisor / fit.rss);
}

/// What to regress dy on besides its lags, and what to keep.
struct AdfRequest {
  bool level = true;  ///< without the level, one deterministic term fewer
  bool serial_test = false;
  bool residuals = false;
  bool lag_coefficients = false;
  bool partial_sums = false;
  bool lenient = false;  ///< a unit that cannot be fitted is no error, and has no lag coefficients
  const Matrix* common = nullptr;  ///< a row a period, finite everywhere; needs fixed lags
};

struct AdfFits {
  std::vector<UnitFit> fits;  ///< one a spec
  Matrix residuals;           ///< a column a unit, NaN outside its rows
  Matrix lag_coefficients;    ///< a column a unit, zero beyond its lags
  std::vector<Index> capped;
};

/// Each unit's lags, or largest candidate, cut to its length unless the user fixed them.
/// A regression with p lags has `common_base + common_per_lag * p` common regressors.
/// Throws DataError for units that are too short, or if `lenient` leaves them out.
std::vector<UnitSpec> plan_units(const Variable& y, const Options& options, bool level,
                                 std::vector<Index>& capped, int common_base = 0,
                                 int common_per_lag = 0, bool lenient = false);

/// Fits `specs`; with `select`, chooses among their lags by the options' rule and refits.
AdfFits fit_specs(const Variable& y, const std::vector<UnitSpec>& specs, bool select,
                  const Options& options, const AdfRequest& request, const Execution& execution);

/// Plans and fits every unit.
AdfFits fit_adf(const Variable& y, const Options& options, const AdfRequest& request,
                const Execution& execution);

/// The fit on the first `k` regressors, of which column `level` is y(-1).
UnitFit unit_fit(const LeastSquares& fit, Index level, Index k, int lags);

std::vector<int> lags_of(const std::vector<UnitFit>& fits);

/// Whether a unit grows so fast that its noise is lost in the rounding of its last values. Such
/// a unit still gets a finite statistic. `level` is the column of y(-1).
bool explodes(const LeastSquares& fit, Index level);

/// Godfrey's (1978) LM test in its locally equivalent form: n R^2 for further lags of dy in the
/// regression `z`, with `fill` where they are not observed.
void add_serial_test(UnitFit& fit, const Matrix& z, const std::vector<int>& rows,
                     const Vector& changes, double fill);

/// `options` with no deterministics, for series from which they were removed.
Options without_trend(Options options);
/// `options` with these lags fixed.
Options with_lags(Options options, std::vector<int> lags);

}  // namespace panelroots
