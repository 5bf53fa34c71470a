// The breaks that a random walk has in spite of its unit root, for the null to keep.
#pragma once

#include "breaks/regimes.hpp"

namespace panelroots {

/// A NullModel::baseline: each unit's jumps and, under Shift::both, its changes of drift. They are
/// taken at known dates, and otherwise only where evident, since breaks fitted to noise would make
/// the draws unlike the data. Empty if there are none.
Grid breaks_under_unit_root(const Variable& y, const Breaks& breaks);

}  // namespace panelroots
