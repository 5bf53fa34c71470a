// A few rows of every unit, summed up for the screen of the data.
#include "simd/vector.hpp"

namespace panelroots::simd::PANELROOTS_ISA {

namespace {

void summarise_lanes(const RowSummaryJob& job, const UnitLanes& lanes, RowSummary* out) {
  const auto read = [&](Index t) { return lanes.at(t * job.period_stride); };
  Vec one{}, other{}, straight{}, seen{}, lowest = splat(kInfinity), highest = splat(-kInfinity);
  const auto note_ends = [&](Vec now) {
    lowest = where(now < lowest, now, lowest);
    highest = where(highest < now, now, highest);
  };
  for (int k = 0; k < job.row_count; ++k) {
    const Index t = job.rows[k];
    const Vec now = read(t), change = now - read(t - 1), bend = read(t + 1) - now - change;
    const Vec known = where(change == change, change, Vec{});
    one += job.weights[2 * k] * known;
    other += job.weights[2 * k + 1] * known;
    straight += one_if(magnitude(bend) <= kStraightBend * magnitude(change));
    seen += one_if(change == change);
    note_ends(now);
  }
  for (Index t = 0; t < job.rows_for_ends; ++t) note_ends(read(t));
  for (int l = 0; l < lanes.width; ++l)
    out[l] = {one[l], other[l], straight[l], seen[l], lowest[l], highest[l]};
}

}  // namespace

void summarise_rows(const RowSummaryJob& job, Index units, RowSummary* out) {
  for (Index first = 0; first < units; first += kLanes) {
    const UnitLanes lanes(job.data + first * job.unit_stride, job.unit_stride, units - first);
    summarise_lanes(job, lanes, out + first);
  }
}

}  // namespace panelroots::simd::PANELROOTS_ISA
