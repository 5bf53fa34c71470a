// Replications in packs: every number is computed for 16 of them at once, in single precision.
#pragma once

#include "null/source.hpp"
#include "series/panel.hpp"

namespace panelroots {

/// One pack of a null's replications at a time.
class PackPanel : public Panel<Pack> {
 public:
  /// Each period's mean is taken from the first `demeaned` variables.
  PackPanel(const Sample& design, std::size_t demeaned) : Panel(design), means_(demeaned) {}

  /// Lane l, if it is below `lanes`, becomes the replication of Random(seed, purpose, first + l).
  /// Those that are not `wanted` count as lost.
  void start(std::uint64_t seed, Purpose purpose, Index first, int lanes, LaneSet wanted,
             const Execution& team);

  Series<Pack> read(Unit<Pack>& unit, std::size_t v, bool anchored) final;
  double scale(std::size_t v, Index unit) const final { return entry(v, unit).scale; }
  double origin(std::size_t v, Index unit) const final { return entry(v, unit).origin; }
  double largest_scale(std::size_t v) const final { return largest_scales_[v]; }

  /// A unit's draws are its values, less the origin, over the scale.
  struct Placement {
    double scale, origin;
  };
  using Placements = std::vector<std::vector<Placement>>;  ///< by variable and unit

 private:
  virtual void draw_lanes(std::vector<Random>& streams) = 0;
  /// Of unit `index`, which is 0 for a variable with one column.
  virtual Series<Pack> draw(Unit<Pack>& unit, std::size_t v, Index index) = 0;
  virtual const Placements& placements() const = 0;

  const Placement& entry(std::size_t v, Index unit) const {
    return placements()[v][placements()[v].size() == 1 ? 0 : unit];
  }
  void find_means(std::size_t v);

  struct PeriodMeans {
    std::vector<Pack> draws;      ///< over the largest scale
    std::vector<double> origins;  ///< less the first unit's, which could swamp the rest
  };
  std::vector<PeriodMeans> means_;
  std::vector<double> largest_scales_;
};

/// What the null holds, which the cache and the packs must both allow for.
std::size_t bytes_of(const SignedNull& null);

struct PackSource {
  /// Empty where single precision cannot stand for the null.
  std::function<std::unique_ptr<PackPanel>()> make_panel;
  int panels_held;  ///< by each PackPanel
};

/// `source` must outlive the result.
PackSource pack_source(const NullSource& source, std::size_t demeaned);
/// The same for a null whose draws differ only in their signs. Its units are drawn one at a time,
/// so no panel is ever in memory.
PackSource signed_packs(const SignedNull& null, std::size_t demeaned);

}  // namespace panelroots
