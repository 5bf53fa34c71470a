// A panel as a formula sees it: the user's data in doubles, or a pack of replications, whose units
// are drawn when they are asked for.
#pragma once

#include <any>
#include <array>

#include "linalg/dense.hpp"
#include "series/series.hpp"

namespace panelroots {

template <class Real>
class Panel;

/// The unit that a thread is working on.
template <class Real>
struct Unit : Workspace<Real> {
  explicit Unit(Panel<Real>& owner) : Workspace<Real>(owner.periods()), panel(owner) {}

  /// Variable `v`, over Panel::scale. Unless `anchored`, it lacks Panel::origin, which keeps the
  /// digits of data far from zero.
  Series<Real> series(std::size_t v, bool anchored = false) {
    return panel.read(*this, v, anchored);
  }
  double scale(std::size_t v = 0) const { return panel.scale(v, index); }
  /// The factor that puts all units of a variable on one scale, with changes of at most about 1.
  double relative_scale(std::size_t v = 0) const { return scale(v) / panel.largest_scale(v); }

  Panel<Real>& panel;
  Index index = 0;
  std::vector<const Real*> drawn;  ///< what the panel has drawn for this unit so far
};

template <class Real>
class Panel {
 public:
  explicit Panel(const Sample& design) : sample(design), common(design.y.periods()) {}
  virtual ~Panel() = default;

  Index periods() const { return sample.y.periods(); }
  Index units() const { return sample.y.units(); }
  const Coverage& coverage(std::size_t v = 0) const { return *sample.variable(v).coverage; }

  /// A variable with one column serves every unit.
  virtual Series<Real> read(Unit<Real>& unit, std::size_t v, bool anchored) = 0;
  virtual double scale(std::size_t v, Index unit) const = 0;
  virtual double origin(std::size_t v, Index unit) const = 0;
  virtual double largest_scale(std::size_t v) const = 0;

  /// Visits the units of y, from several threads.
  void for_each_unit(const std::function<void(Unit<Real>&)>& body);
  /// `size` sums, to which add(unit, sums) adds each unit of variable `v`, in an order that does
  /// not depend on the threads.
  std::vector<Real> sum_units(Index size, const std::function<void(Unit<Real>&, Real*)>& add,
                              std::size_t v = 0);
  /// The lanes that some workspace has lost.
  LaneSet lost() const;
  /// A T that nothing else holds. One that an earlier pack has let go comes back as it was left,
  /// since a large table costs more to get from the system than to fill.
  template <class T>
  std::shared_ptr<T> recycled() const {
    for (const std::any& each : kept_) {
      const auto* found = std::any_cast<std::shared_ptr<T>>(&each);
      if (found && found->use_count() == 1) return *found;
    }
    return std::any_cast<std::shared_ptr<T>>(kept_.emplace_back(std::make_shared<T>()));
  }

  const Sample& sample;  ///< a pack has only its shapes and coverages
  Execution execution;
  Workspace<Real> common;  ///< for what the units share

 protected:
  /// Begins a new pack, without the `unused` lanes.
  void restart(LaneSet unused);

 private:
  void visit(Index unit, int worker, const std::function<void(Unit<Real>&)>& body);
  std::vector<std::unique_ptr<Unit<Real>>> workers_;
  mutable std::vector<std::any> kept_;
};

/// The user's data, or a replication that was drawn whole. As a Block, unit i stands for the eight
/// units from i on.
template <class Real>
class DataPanel final : public Panel<Real> {
 public:
  DataPanel(const Sample& data, const Execution& team, bool always_qr = false);

  Series<Real> read(Unit<Real>& unit, std::size_t v, bool anchored) override;
  double scale(std::size_t, Index) const override { return 1; }
  double origin(std::size_t v, Index unit) const override;
  double largest_scale(std::size_t v) const override;

 private:
  mutable std::vector<std::atomic<double>> largest_changes_;
};

/// An entry for each unit, in each lane.
template <class Real, class T = double>
class ByLane {
 public:
  explicit ByLane(const Panel<Real>& panel) : lanes_(panel.template recycled<Lanes>()) {
    for_each_lane<Real>([&](Lane lane) {
      (*this)[lane].assign(panel.common.lost >> lane.index & 1 ? 0 : panel.units(), T{});
    });
  }
  ByLane(const ByLane& other) : lanes_(std::make_shared<Lanes>(*other.lanes_)) {}
  ByLane(ByLane&&) = default;

  /// Stores value(lane) in the lanes where `mask` is 1.
  template <class Value>
  void set(Index unit, Value value, Also<Real> mask = 1) {
    for_each_lane<Real>([&](Lane lane) {
      if (lane(mask) > 0 && !(*this)[lane].empty()) (*this)[lane][unit] = value(lane);
    });
  }
  void store(Index unit, const Real& value, double factor = 1, Also<Real> mask = 1) {
    set(unit, [&](Lane lane) { return factor * lane(value); }, mask);
  }
  std::vector<T>& operator[](Lane lane) { return (*lanes_)[lane.index]; }
  const std::vector<T>& operator[](Lane lane) const { return (*lanes_)[lane.index]; }

 private:
  using Lanes = std::array<std::vector<T>, kLaneCount<Real>>;
  std::shared_ptr<Lanes> lanes_;
};

/// A series for each unit, for the formulas that must hold a whole panel.
template <class Real>
class Columns {
 public:
  Columns(Index periods, Index units)
      : periods_(periods), units_(units), values_(new Real[periods * units]) {}

  Real* operator[](Index unit) const { return values_.get() + unit * periods_; }
  /// Stores `weight` times `s`, and `fill` outside its rows.
  void store(Index unit, const Series<Real>& s, Also<Real> weight = 1, double fill = 0) {
    if (s.rows.count() < periods_) std::fill_n((*this)[unit], periods_, fill);
    Sum(s, weight).into((*this)[unit]);
  }
  /// The unit's own column, in every period.
  Series<Real> of(Unit<Real>& unit) const { return of(unit, unit.index); }
  Series<Real> of(Workspace<Real>& space, Index unit) const {
    return {(*this)[unit], rows_between(space, {0, static_cast<int>(periods_)}), &space};
  }
  Matrix matrix(Lane lane = {}) const {
    Matrix result(periods_, units_);
    for (Index k = 0; k < result.size(); ++k) result.data()[k] = lane(values_[k]);
    return result;
  }
  Index periods() const { return periods_; }
  Index units() const { return units_; }

 private:
  Index periods_, units_;
  std::unique_ptr<Real[]> values_;
};

}  // namespace panelroots
