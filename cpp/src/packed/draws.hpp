// kPack consecutive replications of a SignedNull. Units are drawn one at a time, when they are
// asked for, so no panel is ever in memory.
#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <memory>

#include "packed/null.hpp"
#include "packed/regression.hpp"
#include "runtime/execution.hpp"

namespace panelroots {

class PackedDraws;

/// One thread's view of one unit, and its scratch.
class UnitDraw {
 public:
  explicit UnitDraw(PackedDraws& draws);

  Index index() const { return unit_; }
  PackedDraws& draws() const { return draws_; }

  /// The unit's variable `v`, demeaned if the options say so. Unless `anchored`, its levels lack a
  /// constant: PackedVariable::origins, if it is not demeaned. Valid until the next unit.
  PackedSeries series(std::size_t v, bool anchored);
  /// A series for the caller's use, which can be read and written for the panel's length beyond
  /// either end.
  Pack* spare(std::size_t slot);

  PackedRegression regression;

 private:
  friend class PackedDraws;
  void select(Index unit);
  const Pack* steps(std::size_t c);
  PackedSeries build(std::size_t v, bool anchored, bool demeaned);

  PackedDraws& draws_;
  const PackedNull& null_;
  Index unit_ = 0;
  std::vector<PackBuffer> steps_, changes_, levels_;
  std::vector<char> drawn_;
  std::deque<PackBuffer> spares_;
  std::vector<simd::PackLink> links_;
};

class PackedDraws {
 public:
  explicit PackedDraws(const PackedNull& packed);

  /// Lane l becomes replication `first` + l. Units will be shared among `execution`'s threads.
  void start(std::uint64_t seed, Purpose purpose, Index first, const Execution& execution);

  /// Visits the units of y.
  void for_each_unit(const std::function<void(UnitDraw&)>& body);
  /// `size` sums, to which add(unit, sums) adds each unit of variable `v`. The order of the
  /// additions does not depend on threads. Valid until the next call.
  Pack* sum_units(std::size_t v, Index size, const std::function<void(UnitDraw&, Pack*)>& add);

  /// These replications will be done again, one at a time, in double precision.
  void lose(LaneSet lanes) {
    if (lanes != 0) lost_.fetch_or(lanes, std::memory_order_relaxed);
  }
  LaneSet lost() const { return lost_.load(std::memory_order_relaxed); }
  /// Whether one more unit of this lane should be redone by itself. If too many have been, that
  /// is slower than losing the lane, which it then does.
  bool may_redo_unit(int lane);

  const PackedNull& null;

 private:
  friend class UnitDraw;
  /// Of the random part of a variable, in units of its largest scale.
  struct PeriodMeans {
    std::vector<Pack> levels, changes;
  };

  UnitDraw& worker(int index);
  void find_means(std::size_t v);

  Execution execution_;
  PackBuffer signs_;
  std::vector<double> drawn_signs_;
  std::vector<PackBuffer> common_;  ///< the steps of each component that has one column
  std::vector<PeriodMeans> means_;
  std::vector<std::unique_ptr<UnitDraw>> workers_;
  std::vector<Pack> sums_;
  std::atomic<LaneSet> lost_{0};
  std::atomic<Index> redone_[kPack] = {};
};

}  // namespace panelroots
