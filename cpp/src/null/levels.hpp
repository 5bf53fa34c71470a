// What a null takes out of a variable's levels before it looks at them.
#pragma once

#include "linalg/dense.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

using FittedTerms = decltype(NullModel::fitted_terms);

/// What is fitted to a unit's stationary y beside its deterministics: the test's own terms, and x.
Matrix regressors_of(const Sample& sample, Index unit, const FittedTerms& own_terms);

/// y less its deterministics and its fit on those: the part that a stationarity null is about.
Matrix stationary_part(const Sample& sample, const Options& options, const Execution& execution,
                       const FittedTerms& own_terms = {});

/// The levels less the sum of each period's mean change, which no demeaned statistic can notice.
/// Unlike the mean level, that path does not jump when a unit joins or leaves.
Grid without_common_path(const PanelView& levels);

}  // namespace panelroots
