// Which sources of null panels a request gets.
#pragma once

#include <memory>

#include "null/source.hpp"
#include "panelroots/inference.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// The statistic's null for the Gaussian source and the named bootstraps, which must be told
/// whether series are walks, and what to keep of the units' scales, levels and drifts.
NullModel plain_null(const Statistic& statistic, const Sample& sample, const Outcome& observed);

using Sources = std::vector<std::shared_ptr<const NullSource>>;

/// The sources for `result.method`: one, or the fitted null's two. The p-value is the largest of
/// theirs. Records in `result` what they took from the data.
Sources choose_sources(const Statistic& statistic, const Sample& sample, const Inference& inference,
                       const Execution& execution, Outcome& observed, TestResult& result);

}  // namespace panelroots
