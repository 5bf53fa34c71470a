// From a panel and its units' models, the innovations that a fitted null flips.
#pragma once

#include "simulation/arma.hpp"
#include "simulation/random.hpp"
#include "simulation/scaled_panel.hpp"

namespace panelroots {

/// The residuals of `values`, after as many rows of presample as the moving averages need. NaN
/// marks the periods outside a unit's span. Where a value inside it was not observed, `noise`,
/// a unit_noise of noise_rows, stands in for its innovation, at the size that `pooled` implies.
Grid arma_residuals(const Grid& values, const ScaledPanel& panel, const Arma& pooled,
                    const std::vector<Arma>& models, const Grid& noise);

constexpr Index kMostPresample = 13;

/// Enough for the longest presample, and for the gaps of any unit.
Index noise_rows(const Grid& values, const ScaledPanel& panel);

/// The units in an order that their values decide, wherever they stand in the panel.
std::vector<Index> own_order(const ScaledPanel& panel);

/// Standard normals, a column a unit, dealt to the units in this `order`.
Grid unit_noise(const std::vector<Index>& order, Index rows, Random& random);

/// The residuals made ready to be flipped, with zeros for NaN. Taking out a unit's mean (or line,
/// for `terms` = 2) leaves them negatively correlated, alike in every unit, which signs would turn
/// into a common shock. So each unit gets a random mean (or line) of the size that was lost.
/// `noise` has a row for each term.
Grid innovations_of(const Grid& residuals, const ScaledPanel& panel, int terms, const Grid& noise);

}  // namespace panelroots
