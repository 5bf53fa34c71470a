// A quick look at a few rows of every unit, for the units that deserve a closer one.
#pragma once

#include "panelroots/panel.hpp"

namespace panelroots {

struct Screening {
  /// Pairs of units whose changes may be the same but for their scale.
  std::vector<Index> left, right;
  /// Units that change by about as much as the period before, in at least three of the periods
  /// read and a twentieth of all.
  std::vector<Index> straight;
  bool one_series = false;  ///< the panel is ragged, and its units agree wherever they overlap
  double lowest = 0;        ///< of the values read, which in a small panel are all; or infinite
  double highest = 0;
};

/// Reads up to 40 periods, each with the one before and the one after. Needs three periods.
Screening screen_rows(const PanelView& values);

}  // namespace panelroots
