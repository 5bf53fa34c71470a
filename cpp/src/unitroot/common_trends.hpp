// Bai and Ng's (2004) MQ tests for the number of stochastic trends among estimated factors.
#pragma once

#include "linalg/dense.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// Tests m = r, r - 1, ... 1 trends against fewer. Adds the table "mq", whose rows are (m, MQc,
/// its p-value, MQf, its p-value), and the first m that each does not reject at 5%.
void report_common_trends(Outcome& outcome, const Matrix& factors, int terms, Index units,
                          const Execution& execution);

}  // namespace panelroots
