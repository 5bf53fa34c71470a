// fit_with_averages for replications in packs.
#pragma once

#include "packed/statistic.hpp"
#include "unitroot/averages.hpp"

namespace panelroots {

/// `finish` turns the units' fits into an outcome. Null where packs do not cover the options or the
/// design. The arguments must outlive the result.
std::unique_ptr<PackedStatistic> packed_with_averages(
    const Sample& design, const Options& options, const Averaging& averaging, bool level,
    std::function<Outcome(const std::vector<UnitFit>&)> finish);

}  // namespace panelroots
