// Principal components, from the smaller of the two Gram matrices.
#pragma once

#include "panelroots/options.hpp"
#include "series/panel.hpp"

namespace panelroots {

/// The differences of a balanced panel, one row fewer; with `centre`, less each unit's mean.
Matrix panel_differences(const MatrixRef& levels, bool centre);

/// Orthonormal loadings, a column a factor, signed so that each sums to 0 or more. Given loadings
/// that are `near` them, it returns any orthonormal basis of their span, to single precision.
Matrix principal_loadings(const Matrix& x, Index count, const Execution& execution,
                          const Matrix* near = nullptr);

/// The same in each lane, as a column of `count` for each unit. `near` serves only packs.
template <class Real>
Columns<Real> principal_loadings(const Panel<Real>& panel, const Columns<Real>& x, Index count,
                                 const Matrix* near) {
  Columns<Real> loadings(count, x.units());
  std::fill_n(loadings[0], count * x.units(), 0);
  const LaneSet lost = panel.lost();
  for_each_lane<Real>([&](Lane lane) {
    if (count == 0 || (lost >> lane.index & 1) != 0) return;
    const Matrix own =
        principal_loadings(x.matrix(lane), count, panel.execution, kSingle<Real> ? near : nullptr);
    for (Index i = 0; i < own.rows(); ++i) {
      for (Index f = 0; f < count; ++f) lane.set(loadings[i][f], own(i, f));
    }
  });
  return loadings;
}

/// Takes from x its projection on orthonormal `loadings`, and returns the factors, a column each.
template <class Real>
Columns<Real> defactor(Panel<Real>& panel, Columns<Real>& x, const Columns<Real>& loadings) {
  const int count = static_cast<int>(loadings.periods());
  Columns<Real> factors(x.periods(), count);
  if (count == 0) return factors;
  const std::vector<Real> sums =
      panel.sum_units(count * x.periods(), [&](Unit<Real>& unit, Real* out) {
        for (int f = 0; f < count; ++f)
          add_to(out + f * x.periods(), x.of(unit), loadings[unit.index][f]);
      });
  std::copy(sums.begin(), sums.end(), factors[0]);
  panel.for_each_unit([&](Unit<Real>& unit) {
    Sum<Real> rest(x.of(unit), 1, count);
    for (int f = 0; f < count; ++f) rest.plus(factors.of(unit, f), -loadings[unit.index][f]);
    const Real before = sum_of_squares(x.of(unit));
    unit.require_digits(1e3 * sum_of_squares(rest.into(x[unit.index])), before);
  });
  return factors;
}

/// The number of factors in a balanced panel of levels.
FactorChoice choose_factors(const Matrix& levels, const Factors& factors,
                            const Execution& execution);

}  // namespace panelroots
