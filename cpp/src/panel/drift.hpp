// Signs that the units of a panel drift, by which a model with trends can be chosen.
#pragma once

#include "panelroots/execution.hpp"
#include "panelroots/panel.hpp"

namespace panelroots {

/// Units whose changes do not vary are left out. If none is left, all three are zero.
struct DriftSigns {
  double common = 0;    ///< the t-ratio of the mean change, with each unit over its deviation
  double own = 0;       ///< the mean square of the t-ratios of the units' mean changes
  double straight = 0;  ///< the median share of a unit's variance that a line explains
};

DriftSigns drift_signs(const PanelView& levels, const Execution& execution);

}  // namespace panelroots
