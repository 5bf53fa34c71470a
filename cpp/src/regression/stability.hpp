// Keeping a fitted autoregression stationary.
#pragma once

#include "linalg/dense.hpp"

namespace panelroots {

/// Shrinks AR coefficients until the process is stationary.
void stabilise(Eigen::Ref<Vector> coefficients);

}  // namespace panelroots
