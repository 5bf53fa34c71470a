// The bootstraps that are asked for by name.
#pragma once

#include "null/assembly.hpp"
#include "null/source.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// Resamples whole cross-sections of the sample's own innovations, with the null imposed.
class BootstrapSampler final : public NullSource {
 public:
  BootstrapSampler(const Sample& sample, const Options& options, const NullModel& model,
                   Resampling scheme, int block_length, const Execution& execution);

  const Sample& design() const override { return design_; }
  void draw(Random& random, OwnedSample& target) const override;
  int block_length() const { return scheme_ == Resampling::block ? block_length_ : 0; }

 private:
  /// One variable as an autoregression in its differences, or in its levels if it is stationary.
  struct Filter : Assembly {
    Grid coefficients;  ///< a row a lag
    Grid residuals;     ///< centred, NaN where there is none
    std::vector<double> deviation;
  };
  struct Pick {
    Index period;
    double sign;
  };

  Filter make_filter(const Variable& variable, bool integrated, const Options& options,
                     const Execution& execution) const;
  std::vector<Pick> pick_periods(Random& random) const;

  Sample design_;
  bool independent_units_;
  Resampling scheme_;
  int block_length_;
  std::vector<Filter> filters_;
  std::vector<Index> complete_periods_;
};

}  // namespace panelroots
