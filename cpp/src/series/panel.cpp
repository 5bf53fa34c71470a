#include "series/panel.hpp"

namespace panelroots {

template <class Real>
void Panel<Real>::visit(Index index, int worker, const std::function<void(Unit<Real>&)>& body) {
  if (!workers_[worker]) workers_[worker] = std::make_unique<Unit<Real>>(*this);
  Unit<Real>& unit = *workers_[worker];
  unit.clear();
  unit.lost |= common.lost;
  unit.index = index;
  unit.always_qr = common.always_qr;
  unit.drawn.clear();
  body(unit);
}

template <class Real>
void Panel<Real>::for_each_unit(const std::function<void(Unit<Real>&)>& body) {
  workers_.resize(std::max<std::size_t>(workers_.size(), execution.threads));
  panelroots::for_each_unit(units(), periods() + 32, execution,
                            [&](Index i, int worker) { visit(i, worker, body); });
}

template <class Real>
std::vector<Real> Panel<Real>::sum_units(Index size,
                                         const std::function<void(Unit<Real>&, Real*)>& add,
                                         std::size_t v) {
  // Each group of units has sums of its own, which must cost little next to reading the units.
  const Index count = sample.variable(v).units();
  const Index groups = std::clamp<Index>(count * periods() / (10 * size + 20'000), 1, 8);
  std::vector<Real> sums(groups * size, 0);
  std::vector<std::vector<Problem>> faults(groups);
  workers_.resize(std::max<std::size_t>(workers_.size(), execution.threads));
  parallel_for(groups, 1, execution, [&](Index group, Index, int worker) {
    for (Index i = group * count / groups; i < (group + 1) * count / groups; ++i) {
      try {
        visit(i, worker, [&](Unit<Real>& unit) { add(unit, &sums[group * size]); });
      } catch (const UnitFault& fault) {
        faults[group].push_back(fault.of(i));
      }
    }
  });
  for (Index group = 1; group < groups; ++group) {
    faults[0].insert(faults[0].end(), faults[group].begin(), faults[group].end());
    for (Index k = 0; k < size; ++k) sums[k] += sums[group * size + k];
  }
  if (!faults[0].empty()) throw DataError(std::move(faults[0]));
  sums.resize(size);
  return sums;
}

template <class Real>
LaneSet Panel<Real>::lost() const {
  LaneSet lanes = common.lost;
  for (const auto& worker : workers_) lanes |= worker ? worker->lost : 0;
  return lanes;
}

template <class Real>
void Panel<Real>::restart(LaneSet unused) {
  common.clear();
  common.lost = unused;
  for (const auto& worker : workers_) {
    if (worker) worker->lost = unused;
  }
}

template <class Real>
DataPanel<Real>::DataPanel(const Sample& data, const Execution& team, bool always_qr)
    : Panel<Real>(data), largest_changes_(data.size()) {
  this->execution = team;
  this->common.always_qr = always_qr;
}

template <class Real>
Series<Real> DataPanel<Real>::read(Unit<Real>& unit, std::size_t v, bool anchored) {
  const PanelView& data = this->sample.variable(v).values;
  const Index i = data.units == 1 ? 0 : unit.index;
  const Rows rows = rows_of(this->coverage(v), i);
  const int first = rows.span().begin, last = rows.span().end;
  Real *const levels = unit.take(data.periods), *const changes = unit.take(data.periods);
  const auto read_with = [&](Index stride) {
    const auto at = [&](Index t) {
      const double* cell = data.data + t * data.period_stride + i * data.unit_stride;
      if (stride == 1) simd::common::prefetch(cell + 16);  // for the units that come next
      return by_lane<Real>([&](Lane lane) { return cell[lane.index * stride]; });
    };
    Real before = at(first);
    const Real start = anchored ? 0 : before;
    for (Index t = first; t < last; ++t) {
      const Real now = at(t);
      levels[t] = now - start, changes[t] = now - before, before = now;
    }
  };
  if (first < last) data.unit_stride == 1 ? read_with(1) : read_with(data.unit_stride);
  return {levels, rows, &unit, changes};
}

template <class Real>
double DataPanel<Real>::origin(std::size_t v, Index unit) const {
  const Run span = whole_span(this->coverage(v), unit);
  return span.begin < span.end ? this->sample.variable(v).values(span.begin, unit) : 0.0;
}

template <class Real>
double DataPanel<Real>::largest_scale(std::size_t v) const {
  if (largest_changes_[v] > 0) return largest_changes_[v];
  const PanelView& data = this->sample.variable(v).values;
  double most = 0;
  for (Index t = 1; t < data.periods; ++t) {
    for (Index i = 0; i < data.units; ++i)
      most = greater(most, std::abs(data(t, i) - data(t - 1, i)));
  }
  return largest_changes_[v] = most > 0 ? most : 1;
}

template class Panel<double>;
template class Panel<Pack>;
template class Panel<Block>;
template class DataPanel<double>;
template class DataPanel<Block>;

}  // namespace panelroots
