// Tables as their authors printed them, for the formula p-value of LLC and for `compat`.
#pragma once

#include "panel/conventions.hpp"
#include "panelroots/distributions.hpp"

namespace panelroots {

struct LlcAdjustment {
  double mean;
  double deviation;
};

/// Levin, Lin and Chu (2002), Table 2, read the way that these conventions do.
LlcAdjustment llc_adjustment(Trend trend, double length, const Conventions& conventions);

/// Im, Pesaran and Shin (2003), Table 3: linear in `length`, clamped at its edges.
Moments published_ips_moments(Trend trend, double length, int lags);
/// Their Table 1, for the t-ratio that takes the variance of dy for that of the error.
Moments published_tilde_moments(double length);

/// Pesaran's (2007) moments of a unit's t-ratio, at the next N and T that he tabulates, as Stata's
/// pescadf reads them. There are none without an intercept.
Moments published_cadf_moments(Trend trend, double units, double periods);
/// His critical values of CIPS at 1%, 5% and 10%: read in that way, or interpolated as plm does.
std::array<double, 3> published_cips_critical_values(Trend trend, double units, double periods,
                                                     bool as_plm);

/// Westerlund's (2007) moments of Gt, Ga, Pt and Pa, for up to six regressors.
constexpr int kWesterlundRegressors = 6;
std::vector<Moments> published_westerlund_moments(Trend trend, int regressors);

}  // namespace panelroots
