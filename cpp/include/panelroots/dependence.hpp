// Diagnostics of dependence between units.
#pragma once

#include <cstdint>
#include <optional>

#include "panelroots/statistic.hpp"

namespace panelroots {

/// What CD needs to know once period effects or factors are removed.
struct CdCorrections {
  /// Period effects were removed from the data, so replications remove them too. The headline is
  /// then the weighted CD, or CDw+ if it is there.
  bool demeaned = false;
  bool screened = false;       ///< adds CDw+, whose time and memory grow with the square of N
  std::optional<int> factors;  ///< if given, the headline is CD* beyond so many components
  std::uint64_t seed = 0;      ///< of the weighted CD's signs
};

/// Pesaran's CD with its variants and the LM statistics, on ADF residuals or, with `residuals`, on
/// the data as they are. Without `lm`, it takes linear time.
StatisticPtr cd(const Options& options, bool residuals = false, bool lm = true,
                const CdCorrections& corrections = {});

/// Whether the units cancel in every period, or nearly, as after period effects are removed.
bool lacks_period_effects(const PanelView& values);

/// The mean F statistic of all pairwise Granger regressions. Fixed lags count lags of the series.
StatisticPtr granger(const Options& options, bool in_differences = false);

/// Whether one x Granger-causes y within units. Fixed lags count lags of the series.
StatisticPtr dumitrescu_hurlin(const Options& options);

/// On the centred differences of a balanced panel.
FactorChoice number_of_factors(const Sample& sample,
                               const Factors& factors = {-1, FactorCriterion::gr});

}  // namespace panelroots
