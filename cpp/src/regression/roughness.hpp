// A quick look for levels that plainly have no unit root.
#pragma once

#include "panelroots/panel.hpp"

namespace panelroots {

/// Whether the typical unit is far too rough for a random walk (T times the Durbin-Watson ratio of
/// Sargan and Bhargava 1983), and moves no further in a third of the sample than in a tenth, as a
/// walk hidden in noise would. Up to 20 units are read.
bool plainly_stationary(const PanelView& levels, bool trend);

}  // namespace panelroots
