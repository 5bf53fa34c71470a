// Quick checks and transformations of the data, which give no p-value. They guide the choice of a
// test, and find input that deserves a closer look.
#pragma once

#include "panelroots/options.hpp"

namespace panelroots {

struct Screening {
  /// Pairs of units whose changes may be the same but for their scale.
  std::vector<Index> left, right;
  /// Units that change by about as much as the period before, in at least three of the periods
  /// read and a twentieth of all.
  std::vector<Index> straight;
  bool one_series = false;  ///< the panel is ragged, and its units agree wherever they overlap
  double lowest = 0;        ///< of the values read, which in a small panel are all; or infinite
  double highest = 0;
};

/// Reads up to 40 periods, each with the one before and the one after. Needs three periods.
Screening screen_rows(const PanelView& values);

/// Signs that the units drift, by which a model with trends can be chosen. Units whose changes do
/// not vary are left out. If none is left, all three are zero.
struct DriftSigns {
  double common = 0;    ///< the t-ratio of the mean change, with each unit over its deviation
  double own = 0;       ///< the mean square of the t-ratios of the units' mean changes
  double straight = 0;  ///< the median share of a unit's variance that a line explains
};

DriftSigns drift_signs(const PanelView& levels, int threads = 0);

/// Whether the typical unit is far too rough for a random walk (T times the Durbin-Watson ratio of
/// Sargan and Bhargava 1983), and moves no further in a third of the sample than in a tenth, as a
/// walk hidden in noise would. Up to 20 units are read.
bool plainly_stationary(const PanelView& levels, bool trend);

/// The mean over units of the Wald statistic of x(-1), in a regression of dy on y(-1), on dx and on
/// a lag of both changes. It is about chi-square where y is stationary by itself, and grows with T
/// where y and x are cointegrated. Units that cannot be fitted are passed over; with none, it is 0.
double level_effect(const Sample& sample, Trend trend);

/// Each unit less its least-squares line. A unit that is a line up to rounding becomes zero, and
/// one with an infinite value stays as it is, so that a test can say what is wrong with it.
Grid detrended_units(const PanelView& values);

/// Each unit less its mean, over the standard deviation of its changes, so that none outweighs the
/// others in a period's mean.
Grid standardised_units(const PanelView& values);

/// The asymptotic standard error of the root of a stationary first-order autoregression.
double root_error(double root, Index periods);

}  // namespace panelroots
