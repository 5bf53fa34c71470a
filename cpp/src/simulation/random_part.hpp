// What is random in a variable under a null, and what the data say of the rest.
#pragma once

#include "linalg/dense.hpp"
#include "panelroots/statistic.hpp"

namespace panelroots {

/// y less its deterministics and its fit on x: the part that a stationarity null is about.
Grid stationary_part(const Sample& sample, const Options& options, const Execution& execution);

/// What is fitted to a unit's stationary y beside its deterministics: x, and the model's own terms.
Matrix regressors_of(const Sample& sample, const NullModel& model, Index unit);

/// Row t is the change from period t to t + 1, NaN unless both are observed.
Grid changes_of(const PanelView& levels, const Execution& execution);

/// Each value's change since the last one observed, at the size of one period's if it is a walk.
Grid steps_of(const Grid& levels);

/// The levels with a straight line across each gap.
Grid bridged(Grid levels);

/// The levels less the sum of each period's mean change, which no demeaned statistic can notice.
/// Unlike the mean level, that path does not jump when a unit joins or leaves.
Grid without_common_path(const PanelView& levels, const Execution& execution);

/// Each unit less its own fit on `terms` deterministics.
Grid detrended_units(const PanelView& levels, int terms, const Execution& execution);

/// The share of the spread of the units' mean changes that is drift and not chance; 0 unless drift
/// is evident.
double drift_share(const Grid& changes, const Execution& execution);

/// Whether the units, less `terms` deterministics, are as persistent as random walks.
bool looks_integrated(const PanelView& levels, int terms);

/// The mean over units of the slope of each on its own lag, and the mean length of a unit.
std::pair<double, double> mean_root(const Grid& values);

}  // namespace panelroots
