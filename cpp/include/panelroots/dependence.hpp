// Diagnostics of dependence between units.
#pragma once

#include "panelroots/statistic.hpp"

namespace panelroots {

/// Pesaran's CD with the Breusch-Pagan and scaled LM statistics, on ADF residuals or, with
/// `residuals`, on the data as they are. Without `lm` only CD is computed, in linear time.
StatisticPtr cd(const Options& options, bool residuals = false, bool lm = true);

/// The mean F statistic of all pairwise Granger regressions. Fixed lags count lags of the series.
StatisticPtr granger(const Options& options, bool in_differences = false);

/// Whether one x Granger-causes y within units. Fixed lags count lags of the series.
StatisticPtr dumitrescu_hurlin(const Options& options);

/// On the centred differences of a balanced panel.
FactorChoice number_of_factors(const Sample& sample,
                               const Factors& factors = {-1, FactorCriterion::gr});

}  // namespace panelroots
