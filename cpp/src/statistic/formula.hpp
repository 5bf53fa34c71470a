// Statistics that are written as a template on their number type. The one source then gives the
// user's statistic in doubles, and the replications in packs.
#pragma once

#include "series/panel.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

struct LaneContext : Context {
  std::function<void(Lane, Outcome&&)> deliver;  ///< may be called from several threads
};

class LaneStatistic : public Statistic {
 public:
  using Statistic::Statistic;

  Outcome evaluate(const Sample& sample, const Context& context) const final;
  virtual void run(Panel<double>& panel, const LaneContext& context) const = 0;
  virtual void run(Panel<Pack>& panel, const LaneContext& context) const = 0;

  /// The most whole panels that it holds at once, as Columns.
  virtual int panels_held() const { return 0; }
};

/// Test has a template `compute(Panel<Real>&, const LaneContext&)` that ends in finish_lanes.
template <class Test, class Base = LaneStatistic>
class Formula : public Base {
 public:
  using Base::Base;

  void run(Panel<double>& panel, const LaneContext& context) const final {
    static_cast<const Test&>(*this).compute(panel, context);
  }
  void run(Panel<Pack>& panel, const LaneContext& context) const final {
    static_cast<const Test&>(*this).compute(panel, context);
  }
};

/// Delivers the Outcome finish(lane) for each lane that is not lost. Each thread has a copy of
/// `finish`, which may remember things.
template <class Real, class Finish>
void finish_lanes(const Panel<Real>& panel, const LaneContext& context, const Finish& finish) {
  const LaneSet lost = panel.lost();
  const Index lanes = kLaneCount<Real>, chunk = panel.units() < 500 ? lanes : 4;
  parallel_for(lanes, chunk, panel.execution, [&](Index first, Index last, int) {
    Finish own = finish;
    for (Lane lane{static_cast<int>(first)}; lane.index < last; ++lane.index) {
      if ((lost >> lane.index & 1) == 0) context.deliver(lane, own(lane));
    }
  });
}

}  // namespace panelroots
