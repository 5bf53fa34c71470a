// The weights that a kernel gives to autocovariances.
#pragma once

#include "linalg/dense.hpp"
#include "panelroots/options.hpp"

namespace panelroots {

/// K(j / width) for j = 0, 1, ... while it is not zero and j is below `span`.
Vector kernel_weights(Kernel kernel, double width, Index span);

/// The same at a width of `lags` + 1. A bandwidth of 0 lags is no correction, whatever the kernel.
Vector lag_weights(Kernel kernel, double lags, Index span);

}  // namespace panelroots
