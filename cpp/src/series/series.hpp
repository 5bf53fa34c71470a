// One unit's series in any number type, and the operations that formulas are made of. Each result
// lives in the workspace of its arguments.
#pragma once

#include "series/rows.hpp"
#include "series/workspace.hpp"

namespace panelroots {

template <class Real>
struct Series {
  const Real* values;  ///< by period; only those of `rows` may be read
  Rows rows;
  Workspace<Real>* space;
  const Real* changes = nullptr;  ///< if known; regressions are quicker with them
  bool padded = false;            ///< every lag that it was padded for can be read in every row

  const Real& operator[](Index t) const { return values[t]; }
  /// A negative lag is a lead.
  Series lagged(int lag) const {
    return {values - lag, rows.needing(lag, -lag), space, changes ? changes - lag : nullptr,
            padded};
  }
  /// On some of its rows.
  Series on(const Rows& fewer) const { return {values, fewer, space, changes, padded}; }
};

template <class Real>
using SeriesList = std::vector<Series<Real>>;

/// On the rows of `a`.
template <class Real>
Real dot(const Series<Real>& a, const Series<Real>& b) {
  Real sum = 0;
  a.rows.for_each([&](int from, int to) {
    series_kernels<Real>().add_dots(a.values, &b.values, 1, from, to, &sum);
  });
  return sum;
}
template <class Real>
Real sum_of_squares(const Series<Real>& s) {
  return dot(s, s);
}

/// The constant, or a trend that is zero near the middle of the rows of `s`.
template <class Real>
Series<Real> deterministic_for(const Series<Real>& s, int term) {
  const Run span = s.rows.span();
  return {s.space->deterministic(term, (span.begin + span.end) / 2), s.rows, s.space};
}
template <class Real>
Real mean_of(const Series<Real>& s) {
  return dot(s, deterministic_for(s, 0)) / s.rows.count();
}

/// A weighted sum of series, on the rows of the first.
template <class Real>
class Sum {
 public:
  explicit Sum(const Series<Real>& first, Also<Real> weight = 1, int more = 3)
      : first_(first),
        series_(first.space->template take<const Real*>(more + 1)),
        weights_(first.space->take(more + 1)) {
    plus(first, weight);
  }
  Sum& plus(const Series<Real>& s, Also<Real> weight) {
    series_[count_] = s.values, weights_[count_++] = weight;
    return *this;
  }
  Sum& plus(Also<Real> constant) { return plus(deterministic_for(first_, 0), constant); }

  /// `out` may be one of the series.
  Series<Real> into(Real* out) const {
    first_.rows.for_each([&](int from, int to) {
      series_kernels<Real>().combine(series_, weights_, count_, from, to, out);
    });
    return {out, first_.rows, first_.space};
  }
  Series<Real> series() const { return into(first_.space->take(first_.space->periods)); }

 private:
  Series<Real> first_;
  const Real** series_;
  Real* weights_;
  int count_ = 0;
};

/// total[t] += weight * s[t].
template <class Real>
void add_to(Real* total, const Series<Real>& s, Also<Real> weight) {
  Sum(s, weight).plus({total, s.rows, s.space}, 1).into(total);
}

/// f(t) in each row of `like`.
template <class Real, class F>
Series<Real> by_period(const Series<Real>& like, F f) {
  Real* values = like.space->take(like.space->periods);
  like.rows.for_each_period([&](int t) { values[t] = f(t); });
  return {values, like.rows, like.space};
}

template <class Real>
Series<Real> differences(const Series<Real>& s) {
  const Rows rows = s.rows.needing(1);
  if (s.changes) return {s.changes, rows, s.space, nullptr, s.padded};
  return Sum(s.on(rows)).plus(s.lagged(1), -1).series();
}
template <class Real>
Series<Real> with_changes(Series<Real> s) {
  s.changes = differences(s).values;
  return s;
}

/// Less the least-squares fit on `terms` deterministics.
template <class Real>
Series<Real> detrended(const Series<Real>& s, int terms) {
  if (terms == 0) return s;
  const Real mean = mean_of(s);
  if (terms == 1) return Sum(s).plus(-mean).series();
  const Series<Real> time = deterministic_for(s, 1);
  const Real middle = mean_of(time);
  const double n = s.rows.count();
  const Real spread = sum_of_squares(time) - n * middle * middle;
  const Real slope = if_above(spread, 0, (dot(s, time) - n * middle * mean) / spread, 0);
  return Sum(s).plus(time, -slope).plus(slope * middle - mean).series();
}

/// The running sum over the rows, gaps or not.
template <class Real>
Series<Real> cumulated(const Series<Real>& s) {
  Real sum = 0, *out = s.space->take(s.space->periods);
  s.rows.for_each(
      [&](int from, int to) { series_kernels<Real>().cumulate(s.values, from, to, sum, out); });
  return {out, s.rows, s.space, s.values};
}
template <class Real>
Real partial_sum_squares(const Series<Real>& s) {
  return sum_of_squares(cumulated(s));
}

/// A copy with `fill` in the gaps, and in `lags` periods before the first row.
template <class Real>
Series<Real> padded(const Series<Real>& s, int lags, Also<Real> fill = 0) {
  Real* const out = s.space->take(s.space->periods + lags) + lags;
  int done = s.rows.span().begin - lags;
  s.rows.for_each([&](int from, int to) {
    std::fill(out + done, out + from, fill);
    std::copy(s.values + from, s.values + to, out + from);
    done = to;
  });
  return {out, s.rows, s.space, nullptr, true};
}

/// Consecutive rows.
template <class Real>
Rows rows_between(Workspace<Real>& space, const Run& run) {
  Run* kept = space.template take<Run>(1);
  *kept = run;
  return {{kept, kept + 1}};
}

/// The rows that are in both.
template <class Real>
Rows common_rows(Workspace<Real>& space, const Rows& a, const Rows& b) {
  Run *const first = space.template take<Run>(a.runs.size() + b.runs.size()), *last = first;
  for (const Run *p = a.runs.first, *q = b.runs.first; p < a.runs.last && q < b.runs.last;) {
    const Run both{std::max(p->begin + a.back, q->begin + b.back),
                   std::min(p->end - a.ahead, q->end - b.ahead)};
    if (both.begin < both.end) *last++ = both;
    ++(both.end == p->end - a.ahead ? p : q);
  }
  return {{first, last}};
}

}  // namespace panelroots
