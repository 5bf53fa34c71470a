// Tables as their authors printed them, for the formula p-value of LLC and for `compat`.
#pragma once

#include "panel/conventions.hpp"
#include "panelroots/distributions.hpp"

namespace panelroots {

struct LlcAdjustment {
  double mean;
  double deviation;
};

/// Levin, Lin and Chu (2002), Table 2, read the way `reading` does.
LlcAdjustment llc_adjustment(Trend trend, double length, Conventions::Table reading);

/// Im, Pesaran and Shin (2003), Table 3: linear in `length`, clamped at its edges.
Moments published_ips_moments(Trend trend, double length, int lags);

}  // namespace panelroots
