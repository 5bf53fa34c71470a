// Unit regressions augmented with cross-section averages (Pesaran 2007).
#pragma once

#include "panelroots/unitroot.hpp"
#include "regression/adf.hpp"

namespace panelroots {

/// Regresses dy on its lags and on the averages of dy and dx at lags 0..p; with `level`, also on
/// y(-1) and the averages of y(-1) and x(-1). Without it, the fits carry their partial sums.
AdfFits fit_with_averages(const Sample& sample, const Options& options, const Averaging& averaging,
                          bool level, const Context& context);

}  // namespace panelroots
