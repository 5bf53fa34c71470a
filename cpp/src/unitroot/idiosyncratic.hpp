// What PANIC and PANICCA do once they have split a panel into factors and the rest.
#pragma once

#include "linalg/dense.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// Borrows `values`.
Variable balanced_variable(const Matrix& values);

/// Bai and Ng's (2010) Pa, Pb and PMSB, from the cumulated residuals `e`.
std::vector<double> pooled_idiosyncratic(const Matrix& e, const Options& options,
                                         const Execution& execution);

/// Adds the table "factor_tests", an ADF test of each column: rows of (statistic, p-value, lags).
void report_factor_tests(Outcome& outcome, const Matrix& common, const Options& options,
                         const Context& context);

}  // namespace panelroots
