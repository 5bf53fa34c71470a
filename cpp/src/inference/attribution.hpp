// Which feature of the data parts the fitted null's p-value from the textbook's.
#pragma once

#include "inference/replication.hpp"

namespace panelroots {

/// Takes the features out of `replicator`'s fitted null one at a time, and returns the one whose
/// absence moves the p-value furthest towards `textbook`. It is `none` if more of the distance
/// remains once all are gone, as when the formula is a poor approximation in a panel of this size.
Feature decisive_feature(const Replicator& replicator, double pvalue, double textbook);

}  // namespace panelroots
