// Unit regressions augmented with cross-section averages (Pesaran 2007).
#pragma once

#include "panelroots/unitroot.hpp"
#include "regression/adf.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// The weights of the units of variable `v`, of which the largest is 1.
Vector averaging_weights(const Sample& sample, const Averaging& averaging, std::size_t v);
/// Flags the periods in which some x has no unit, and which no regression can therefore use.
std::vector<char> periods_without_x(const Sample& sample);
/// plan_units for these regressions.
std::vector<UnitSpec> plan_with_averages(const Sample& sample, const Options& options, bool level,
                                         std::vector<Index>& capped);

/// Regresses dy on its lags and on the averages of dy and dx at lags 0..p; with `level`, also on
/// y(-1) and the averages of y(-1) and x(-1). Without it, the fits carry their partial sums.
AdfFits fit_with_averages(const Sample& sample, const Options& options, const Averaging& averaging,
                          bool level, const Context& context);

}  // namespace panelroots
