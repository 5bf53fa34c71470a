// The part of y's changes that its regressors' changes account for.
#pragma once

#include "panelroots/execution.hpp"
#include "simulation/signed_null.hpp"

namespace panelroots {

struct LinkSource {
  std::size_t component;
  PanelView steps;  ///< NaN where missing; one column, or one a unit
};

/// Regresses each unit's `steps` on each source, now and a period either way. What is evident in
/// the panel as a whole becomes a link, and is taken out of `steps`.
std::vector<Link> take_out_regressors(Grid& steps, const std::vector<LinkSource>& sources,
                                      const Execution& execution);

}  // namespace panelroots
