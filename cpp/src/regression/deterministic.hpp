// Options::deterministic: dummies and other terms that the user gives.
#pragma once

#include "linalg/dense.hpp"
#include "panel/prepare.hpp"
#include "panelroots/options.hpp"
#include "series/rows.hpp"

namespace panelroots {

/// Orthonormal columns on the calendar that span, over `rows`, what a unit's terms or their
/// `changes` add to `terms` deterministics.
Matrix deterministic_basis(const Options& options, Index unit, const Rows& rows, int terms,
                           bool changes);

/// Subtracts from each series the terms' effects on it, as a regression in differences finds them
/// (Saikkonen and Lutkepohl 2000). A null that is fitted afterwards then takes no step in a dummy
/// for a shock. It keeps only complete cases, unless there are no terms.
void remove_deterministic(OwnedSample& owned, const Options& options);

}  // namespace panelroots
