// Data from which each period's mean has been taken, so that their average is rounding error.
#pragma once

#include "panelroots/panel.hpp"

namespace panelroots {

/// Whether the second differences of the units' mean have less than `share` of the variance that
/// independent units would give them. `share` is at most a tenth.
bool mean_is_still(const PanelView& values, double share, const double* weights = nullptr);

/// Whether the units' mean moves far less than that of independent units would, so that rounding
/// in a file does not hide it. `weights` has one entry a unit, or is null.
bool is_demeaned(const PanelView& values, const double* weights = nullptr);

/// Throws DataError, attributed to `variable`, if `is_demeaned`.
void require_average(const PanelView& values, int variable = 0, const double* weights = nullptr);

}  // namespace panelroots
