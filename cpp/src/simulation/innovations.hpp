// From a panel and its units' models, the innovations that a fitted null flips.
#pragma once

#include "simulation/arma.hpp"
#include "simulation/random.hpp"
#include "simulation/scaled_panel.hpp"

namespace panelroots {

/// The residuals of `values`, after as many rows of presample as the moving averages need. NaN
/// marks the periods outside a unit's span. Where a value inside it was not observed, `noise`,
/// standard normals with kMostPresample rows more than `values`, stands in for its innovation.
Grid arma_residuals(const Grid& values, const ScaledPanel& panel, const std::vector<Arma>& models,
                    const Grid& noise);

constexpr Index kMostPresample = 13;

/// Standard normals, a column a unit. A unit gets the same ones wherever it stands in the panel.
Grid unit_noise(const ScaledPanel& panel, Index rows, Random& random);

/// Taking out a unit's mean (or line, for `terms` = 2) leaves its residuals negatively correlated,
/// alike in every unit, which signs would turn into a common shock. This gives each unit a random
/// mean (or line) of the size that was lost. `noise` has a row for each term.
void restore_deterministics(Grid& residuals, const std::vector<double>& weights, int terms,
                            const Grid& noise);

}  // namespace panelroots
