// The papers' null: Gaussian panels, laid out like the user's.
#pragma once

#include "null/source.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// Gaussian innovations with unit variance; walks start from zero before the first period.
class GaussianSampler final : public NullSource {
 public:
  GaussianSampler(const Sample& sample, NullModel model);

  const Sample& design() const override { return design_; }
  void draw(Random& random, OwnedSample& target) const override;
  bool poolable() const override;
  std::optional<std::string> cache_key() const override;

 private:
  void shape_innovations(Random& random, OwnedSample& target) const;

  Sample design_;
  NullModel model_;
};

}  // namespace panelroots
