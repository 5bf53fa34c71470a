// The p-values that other programs give for CIPS, from Pesaran's (2007) tables.
#pragma once

#include "statistic/statistic.hpp"

namespace panelroots {

/// plm's cipstest interpolates between the critical values, and stops at 1% and 10%.
Distribution cipstest_distribution(Trend trend, const Coverage& coverage, int lags);

/// Stata's pescadf takes the mean t-ratio to be normal, with these moments.
Moments pescadf_moments(Trend trend, const Coverage& coverage);
Distribution pescadf_distribution(Trend trend, const Coverage& coverage);

}  // namespace panelroots
