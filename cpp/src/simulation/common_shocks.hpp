// What the units' residuals share, beyond what one sign a period keeps by itself.
#pragma once

#include "simulation/scaled_panel.hpp"

namespace panelroots {

struct CommonPart {
  int factors = 0;
  /// These add up to the residuals, and have their NaN. Both are empty without factors.
  Grid shared, own;
};

/// The principal components that stand well clear of noise.
CommonPart common_part(const Grid& residuals, const ScaledPanel& panel);

/// Whether some units' residuals foretell others' a period later, as a t-ratio that holds under
/// any volatility and any dependence within a period; 0 if they do so too little to matter.
double lead_lag_evidence(const ScaledPanel& panel);

}  // namespace panelroots
