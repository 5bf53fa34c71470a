// One bootstrap for every estimator: indirect inference for the bias (Gourieroux, Monfort and
// Renault 1993), and a studentised interval. docs/methods-slopes.md has the equations.
#pragma once

#include "estimation/error_model.hpp"

namespace panelroots {

/// The estimator, on a y that has the data's cells. It may run on several threads at once.
using Refit = std::function<PanelSlopes(const Matrix& y)>;

/// Replaces the errors of an estimate, which is `found`. The replications come from `model`, with
/// the slopes `shared` if the estimator takes all units to have the same, and otherwise with the
/// model's own, of which it estimates the mean by these `weights`. Gives each replication's
/// PanelSlopes::heterogeneity.
std::vector<double> add_bootstrap_errors(Estimate& estimate, const EstimationData& data,
                                         const ErrorModel& model, const Weights& weights,
                                         const PanelSlopes& found, const Refit& refit,
                                         bool shared = false);

}  // namespace panelroots
