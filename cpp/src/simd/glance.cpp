// A few rows of every unit, summed up for the screen of the data.
#include "simd/vector.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

/// `read(t)` gives row t of `width` units.
template <class Read>
void glance_at_lanes(const GlanceJob& job, Read read, int width, Glance* out) {
  Vec one{}, other{}, straight{}, seen{}, lowest = splat(kInfinity);
  for (int k = 0; k < job.row_count; ++k) {
    const Index t = job.rows[k];
    const Vec now = read(t), change = now - read(t - 1), bend = read(t + 1) - now - change;
    const Vec known = where(change == change, change, Vec{});
    one += job.weights[2 * k] * known;
    other += job.weights[2 * k + 1] * known;
    const Vec room = kStraightBend * where(change < 0, -change, change);
    straight += where(where(bend < 0, -bend, bend) <= room, splat(1), Vec{});
    seen += where(change == change, splat(1), Vec{});
    lowest = where(now < lowest, now, lowest);
  }
  for (Index t = 0; t < job.rows_for_lowest; ++t) {
    const Vec now = read(t);
    lowest = where(now < lowest, now, lowest);
  }
  for (int l = 0; l < width; ++l) out[l] = {one[l], other[l], straight[l], seen[l], lowest[l]};
}

}  // namespace

void glance(const GlanceJob& job, Index units, Glance* out) {
  for (Index first = 0; first < units; first += kLanes) {
    const int width = static_cast<int>(lesser<Index>(kLanes, units - first));
    const double* lanes[kLanes];
    for (int l = 0; l < kLanes; ++l)
      lanes[l] = job.data + (first + lesser(l, width - 1)) * job.unit_stride;
    const auto adjacent = [&](Index t) { return load(lanes[0] + t * job.period_stride); };
    const auto apart = [&](Index t) { return gather(lanes, t * job.period_stride); };
    if (job.unit_stride == 1 && width == kLanes)
      glance_at_lanes(job, adjacent, width, out + first);
    else
      glance_at_lanes(job, apart, width, out + first);
  }
}

}  // namespace panelroots::simd::PANELROOTS_ISA
