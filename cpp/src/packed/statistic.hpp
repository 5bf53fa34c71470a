// The seam between a statistic and replication in packs.
#pragma once

#include <memory>
#include <optional>

#include "packed/draws.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// Computes what a statistic needs of each unit in kPack replications, then finishes each
/// replication with the code that finishes the user's data. It serves one pack at a time.
class PackedStatistic {
 public:
  virtual ~PackedStatistic() = default;
  virtual void fit(PackedDraws& draws) = 0;
  /// What Statistic::evaluate would give. Called once for each lane that is not lost, and for
  /// several lanes at once, each on a `thread` below kPack.
  virtual Outcome finish(int lane, int thread) = 0;
};

/// A second base class for a Statistic that can be replicated in packs.
class Packable {
 public:
  /// For panels with the shapes and coverages of `design`; null for options that packs do not
  /// cover. The statistic and `design` must outlive the result.
  virtual std::unique_ptr<PackedStatistic> packed(const Sample& design) const = 0;
  /// What replaces Traits::cost in packs, if they save much more than an ADF regression's do.
  virtual std::optional<double> packed_cost() const { return std::nullopt; }

 protected:
  ~Packable() = default;
};

}  // namespace panelroots
