// Keeping a fitted autoregression stationary.
#pragma once

#include "linalg/dense.hpp"

namespace panelroots {

/// Whether the AR coefficients `a` are those of a stationary process.
bool is_stable(std::vector<double> a);

/// Shrinks AR coefficients until the process is stationary.
void stabilise(Eigen::Ref<Vector> coefficients);

}  // namespace panelroots
