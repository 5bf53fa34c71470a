// Which source of null panels a request gets.
#pragma once

#include <memory>

#include "panelroots/inference.hpp"
#include "simulation/null_source.hpp"

namespace panelroots {

/// The statistic's null for the Gaussian source and the named bootstraps, which must be told
/// whether series are walks, and what to keep of the units' scales, levels and drifts.
NullModel plain_null(const Statistic& statistic, const Sample& sample, const Outcome& observed);

/// The source for `result.method`. Records in `result` what it took from the data.
std::shared_ptr<const NullSource> choose_source(const Statistic& statistic, const Sample& sample,
                                                const Inference& inference,
                                                const Execution& execution, TestResult& result);

}  // namespace panelroots
