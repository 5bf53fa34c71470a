// The breaks that a null keeps, because the law of a search depends on them.
#pragma once

#include "breaks/regimes.hpp"

namespace panelroots {

/// A NullModel::baseline: each unit's jumps and, under Shift::both, its changes of drift. They are
/// taken at known dates, and otherwise only where evident, since breaks fitted to noise would make
/// the draws unlike the data. Empty if there are none.
Grid breaks_under_unit_root(const Variable& y, const Breaks& breaks);

/// Those of a stationary unit's `dates` that persistent errors would not explain. A `strict`
/// choice misses more moderate breaks, and keeps less noise.
Dates evident_breaks(const Observations& series, Dates dates, Shift shift, bool strict);

}  // namespace panelroots
