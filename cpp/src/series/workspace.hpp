// One thread's scratch for the work on one unit, and its record of the lanes that failed.
#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <vector>

#include "series/fault.hpp"
#include "simd/number.hpp"

namespace panelroots {

/// Bit l stands for lane l.
using LaneSet = unsigned;

template <class Real>
class Workspace {
  struct Place {
    std::size_t chunk;
    Index line;
  };

 public:
  explicit Workspace(Index panel_periods) : periods(panel_periods) {}

  /// Uninitialised room, which lasts until a Scope that was opened before it closes.
  template <class T = Real>
  T* take(Index count) {
    const Index lines = (count * Index{sizeof(T)} + kLine - 1) / kLine;
    while (at_.chunk == chunks_.size() || at_.line + lines > chunks_[at_.chunk].size) {
      if (at_.chunk < chunks_.size()) at_ = {at_.chunk + 1, 0};
      if (at_.chunk < chunks_.size()) continue;
      const Index size = std::max({lines, periods * Index{sizeof(Real)} / 16, Index{1000}});
      chunks_.push_back({std::unique_ptr<Pack[]>(new Pack[size]), size});
    }
    at_.line += lines;
    return reinterpret_cast<T*>(chunks_[at_.chunk].lines.get() + at_.line - lines);
  }
  Real* filled(Index count) {
    return static_cast<Real*>(
        std::memset(static_cast<void*>(take(count)), 0, count * sizeof(Real)));
  }
  Real* filled(Index count, const Real& value) {
    Real* values = take(count);
    std::fill_n(values, count, value);
    return values;
  }

  /// Frees all the room that was taken.
  void clear() { at_ = {0, 0}; }

  class Scope {
   public:
    explicit Scope(Workspace& space) : space_(space), start_(space.at_) {}
    Scope(const Scope&) = delete;
    ~Scope() { space_.at_ = start_; }

   private:
    Workspace& space_;
    Place start_;
  };

  /// The constant, or with `term` 1 a trend that is zero in period `middle`.
  const Real* deterministic(int term, int middle) {
    std::vector<Real>& values = deterministics_[term];
    if (values.empty()) values.assign((term + 1) * periods, 1);
    for (; term == 1 && timed_ < 2 * periods; ++timed_)
      values[timed_] = static_cast<double>(timed_ - periods);
    return values.data() + term * (periods - middle);
  }

  /// Where `positive` is not, a double throws fault(). A lane is lost instead, and its work is then
  /// done again in doubles.
  template <class Fault>
  void require(const Real& positive, Fault fault) {
    if constexpr (kLaneCount<Real> == 1) {
      if (!(positive > 0)) throw fault();
    } else if (largest(if_above(positive, 0, 0, 1)) > 0) {
      for_each_lane<Real>([&](Lane lane) { lost |= !(lane(positive) > 0) << lane.index; });
    }
  }
  /// Loses the lanes of single precision in which `value` is what cancellation left of `size`.
  void require_digits(const Real& value, const Real& size) {
    if constexpr (kSingle<Real>) require(value - 1e-4 * size, fitted_exactly);
  }

  const Index periods;
  LaneSet lost = 0;
  bool always_qr = false;  ///< see Options::reference_solver

 private:
  static constexpr Index kLine = sizeof(Pack);
  struct Chunk {
    std::unique_ptr<Pack[]> lines;
    Index size;
  };

  std::vector<Chunk> chunks_;
  Place at_{0, 0};
  std::vector<Real> deterministics_[2];
  Index timed_ = 0;
};

}  // namespace panelroots
