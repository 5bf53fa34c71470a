// The breaks that the fitted null holds, because the distribution of a search depends on them.
// Those that were searched for are held by degrees: a break fitted to noise would make draws unlike
// the data.
#pragma once

#include "breaks/regimes.hpp"

namespace panelroots {

/// A NullModel::baseline: each unit's largest jumps and, under Shift::both, its changes of drift.
Grid breaks_under_unit_root(const Variable& y, const Breaks& breaks);

/// A NullModel::baseline: each unit's broken trend at its `dates`, as far as persistent errors
/// would not explain it.
Grid breaks_under_stationarity(const Variable& y, const std::vector<Dates>& dates, Shift shift);

}  // namespace panelroots
