// The shipped distributions of CIPS and CSB, for one panel whose units may differ in trend, length
// and lags.
#pragma once

#include <array>

#include "distributions/averaged.hpp"
#include "panel/trends.hpp"
#include "regression/regression.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

class AveragedDistributions {
 public:
  /// The units of each trend are summed up by their means, with weights of 1 / rows, since the
  /// surfaces depend on shares of the rows.
  AveragedDistributions(const std::vector<UnitFit>& fits, const Options& options,
                        std::size_t regressors);

  /// The distribution of a row as it is printed. It is the mean of the distributions of the units'
  /// trends.
  Distribution of(AveragedDistribution distribution) const;
  /// The distribution of each unit's t-ratio.
  UnitDistributions units(const Options& options) const;

 private:
  Index units_;
  std::array<double, kTrendKinds> shares_{};
  std::array<AveragedDesign, kTrendKinds> designs_{};
};

}  // namespace panelroots
