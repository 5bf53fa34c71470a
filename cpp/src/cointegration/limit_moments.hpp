// The limit moments, for use within a run that already has its threads.
#pragma once

#include "panelroots/cointegration.hpp"
#include "runtime/execution.hpp"

namespace panelroots {

std::vector<Moments> simulate_limit_moments(CointegrationTest test, Trend trend, int regressors,
                                            Index draws, std::uint64_t seed,
                                            const Execution& execution);

}  // namespace panelroots
