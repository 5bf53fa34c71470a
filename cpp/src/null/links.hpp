// What the regressors explain of the changes of y: now, and by degrees a period either way. Without
// the lag, pedroni rejects nine true nulls in ten where y follows x a period late.
#pragma once

#include "null/changes.hpp"
#include "null/signed_null.hpp"

namespace panelroots::fitted {

/// Takes that part out of `y`. Each of `sources` has a row a period, and one column or one a unit;
/// NaN is unknown, and counts as the column's mean. A link's source is its position among them.
std::vector<Link> remove_links(Changes& y, const std::vector<Matrix>& sources,
                               const Execution& execution);

/// Adds what the link makes of the factors that its `source` holds.
void add_linked(const Link& link, const FixedPart& source, FixedPart& target);

}  // namespace panelroots::fitted
