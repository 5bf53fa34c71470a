// How far each unit's dynamics lie from the pooled model, once noise is allowed for.
#pragma once

#include "simulation/arma.hpp"
#include "simulation/scaled_panel.hpp"

namespace panelroots {

struct UnitDeviations {
  bool in_moving_average = false;  ///< the side that `first` belongs to
  std::vector<double> first;       ///< added to each unit's first coefficient; may be empty
  Grid later;  ///< a row a unit: a further AR filter, with lag 0 in column 0; may be empty

  double reliability = 0;  ///< the share of the spread of the first estimates that is not noise

  bool empty() const { return first.empty() && later.values.empty(); }
  Arma of(Index unit, Arma pooled) const;
};

/// The units below and above the widest divide in `first` (two-means); none if either has under 3.
std::vector<std::vector<Index>> two_groups(const std::vector<double>& first);

/// Finds none unless the units' estimates spread more than noise would make them, by `evidence`
/// standard errors where there is serial correlation. Those found are shrunk until their spread is
/// what remains after noise (Louis 1984).
UnitDeviations unit_deviations(const Grid& values, const ScaledPanel& panel, const Arma& pooled,
                               double evidence);

/// The units' estimates about their mean, so shrunk; empty unless their spread is `evidence`
/// standard errors beyond noise. A unit with a variance of 0 has no estimate.
std::vector<double> shrunk_deviations(std::vector<double> estimates,
                                      const std::vector<double>& variances, double evidence);

}  // namespace panelroots
