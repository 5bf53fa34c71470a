#include "regression/regression.hpp"

#include "linalg/least_squares.hpp"

namespace panelroots {

namespace {

/// A sum of n products in single precision errs by about 2e-8 sqrt(n) of their size, so a pivot
/// that is left with this share of it, times sqrt(n), is still good to a thousandth.
constexpr double kSinglePivotShare = 2e-5;
/// The share that keeps eight digits of a double, and the share below which it keeps none.
constexpr double kDoublePivotShare = 1e-5, kLeastPivotShare = 1e-14;
/// Below this share, the rounding of the series themselves shows in a lane of single precision.
constexpr double kSingleDataShare = 1e-7;

/// Fits the first `count` regressors; `floors` has an entry for each, and for the response.
template <class Real>
Fit<Real> eliminated(Workspace<Real>& space, const Symmetric<Real>& products, int count, int level,
                     const Real* floors, const Real* used, bool coefficients) {
  const int size = products.size - 1;
  Fit<Real> fit;
  fit.size = size;
  fit.rss_by = space.take(2 * size + 2), fit.slope_by = fit.rss_by + size + 1;
  fit.coefficients = coefficients ? space.filled(size) : nullptr;
  const typename Workspace<Real>::Scope scope(space);
  Real* const work = space.take(products.entries(count + 3));
  series_kernels<Real>().eliminate({count, level, products.values, &products(size, 0),
                                    &products(size, size), work, floors, used, fit.rss_by,
                                    fit.slope_by, fit.coefficients, &fit.level_ss, &fit.rank});
  fit.rss = fit.rss_by[count], fit.slope = fit.slope_by[count];
  fit.level_pivot = level >= 0 ? work[products.entries(level) + level] : 0;
  fit.rank = if_above(fit.rank, count, size + 1, fit.rank);
  fit.used = count;
  return fit;
}

}  // namespace

template <class Real>
Regression<Real>::Regression(Workspace<Real>& space, int terms, const Rows& rows)
    : space_(space),
      terms_(terms),
      middle_((rows.span().begin + rows.span().end) / 2),
      row_count_(rows.count()),
      rows_(rows),
      back_(rows.back),
      ahead_(rows.ahead) {
  columns_.reserve(16);
  for (int k = 0; k < terms; ++k) columns_.emplace_back().values = space.deterministic(k, middle_);
}

template <class Real>
Regression<Real>& Regression<Real>::add_lags(const Series<Real>& series, int first, int last,
                                             Real Orders<Real>::* order) {
  for (int lag = first; lag <= last; ++lag) {
    Column& own = columns_.emplace_back();  // written in place, since copying one in would stall
    own.values = series.values - lag;
    own.changes = series.changes ? series.changes - lag : nullptr;
    own.back = series.padded ? 0 : series.rows.back + lag;
    own.ahead = series.rows.ahead - lag;
    own.lag = std::abs(lag);
    own.order = lag < 0 ? &Orders<Real>::leads : order;
  }
  return *this;
}

template <class Real>
Regression<Real>& Regression<Real>::accumulate(int optional, int known) {
  const int needed = size() - 1 - optional;
  if (row_count_ < needed + kFewestDegrees) throw too_short(row_count_, needed);
  sum_products(known);
  return *this;
}

template <class Real>
const Symmetric<Real>& Regression<Real>::sum_products(int known) {
  products_ = Symmetric<Real>::zeros(space_, size());
  in_use_ = size() - 1;
  double time = 0, squares = 0;
  rows_.for_each([&](int from, int to) {
    const double n = to - from, centre = from - middle_ + (n - 1) / 2;
    time += n * centre, squares += n * (centre * centre + (n * n - 1) / 12);
  });
  if (terms_ > 0) products_(0, 0) = row_count_;
  if (terms_ > 1) products_(1, 0) = time, products_(1, 1) = squares;
  find_shifts();
  const typename Workspace<Real>::Scope scope(space_);
  const simd::Products<Real> job{shifts_,
                                 size(),
                                 std::max(known, terms_),
                                 products_.values,
                                 space_.take(2 * size()),
                                 space_.template take<const Real*>(size())};
  int left = row_count_;
  rows_.for_each([&](int from, int to) {
    series_kernels<Real>().add_products(job, from, to, (left -= to - from) == 0);
  });
  return products_;
}

template <class Real>
void Regression<Real>::find_shifts() {
  const int last = size() - 1;
  const auto holding = [&](const Real* values, int end) {
    int c = end - 1;
    while (c >= terms_ && columns_[c].values != values) --c;
    return c >= terms_ ? c : columns_[last].values == values ? last : -1;
  };
  shifts_ = space_.template take<simd::Column<Real>>(size());
  for (int c = 0; c <= last; ++c) {
    const Column& own = columns_[c];
    shifts_[c] = {own.values, c < terms_ ? simd::Shift::level : simd::Shift::unknown,
                  c < terms_ ? c - 1 : -1};
    if (c < terms_ || c == last) continue;
    if ((shifts_[c].next = holding(own.values + 1, c)) >= 0)
      shifts_[c].shift = simd::Shift::lagged;
    else if (own.changes && (shifts_[c].next = holding(own.changes + 1, last)) >= 0)
      shifts_[c].shift = simd::Shift::level;
  }
}

template <class Real>
void Regression<Real>::restrict_to(const Orders<Real>& orders) {
  if (!used_) used_ = space_.take(size());
  Real Orders<Real>::* order = nullptr;
  double most = 0;  // of that order, in any lane
  in_use_ = 0;
  for (int c = 0; c + 1 < size(); ++c) {
    const Column& own = columns_[c];
    if (own.lag > 0 && own.order != order) most = largest(orders.*(order = own.order));
    used_[c] = own.lag == 0 ? 1 : if_above(orders.*order, own.lag - 1, 1, 0);
    if (own.lag == 0 || most > own.lag - 1) in_use_ = c + 1;
  }
}

/// Calls body(t, weight, value) on the periods that are no rows, but that some lane gains with
/// `back` and `ahead`. The weight is 1 in those lanes, and value(c) is 0 if column c lacks the row.
template <class Real>
template <class Body>
void Regression<Real>::for_each_edge(const Real& back, const Real& ahead, Body body) const {
  const int least_back = static_cast<int>(smallest(back));
  const int least_ahead = static_cast<int>(smallest(ahead));
  for (const Run& run : rows_.runs) {
    for (int t = run.begin + least_back; t < run.end - least_ahead; ++t) {
      if (t == run.begin + rows_.back) t = std::max(t, run.end - rows_.ahead);
      if (t >= run.end - least_ahead) break;
      const int before = t - run.begin, after = run.end - 1 - t;
      body(t, if_above(back, before, 0, if_above(ahead, after, 0, 1)), [&](int c) -> Real {
        const Column& own = columns_[c];
        return own.back <= before && own.ahead <= after ? own.values[t] : 0;
      });
    }
  }
}

template <class Real>
void Regression<Real>::widen(const Real& back, const Real& ahead) {
  const typename Workspace<Real>::Scope scope(space_);
  const Index most = rows_.runs.size() * (rows_.back + rows_.ahead);
  Real* const edge = space_.take((in_use_ + 1) * most);
  const Real** const columns = space_.template take<const Real*>(in_use_ + 1);
  const auto column = [&](int k) { return k < in_use_ ? k : size() - 1; };
  Index count = 0;
  for_each_edge(back_ = back, ahead_ = ahead, [&](int, const Real& weight, auto value) {
    for (int k = 0; k <= in_use_; ++k) edge[k * most + count] = weight * value(column(k));
    added_rows_ += weight, ++count;
  });
  const auto add_dots = series_kernels<Real>().add_dots;
  for (int k = 0; count > 0 && k <= in_use_; ++k) {
    columns[k] = edge + k * most;
    add_dots(columns[k], columns, std::min(k + 1, in_use_), 0, count, &products_(column(k), 0));
    if (k == in_use_)
      add_dots(columns[k], columns + k, 1, 0, count, &products_(column(k), column(k)));
  }
}

template <class Real>
Fit<Real> Regression<Real>::fit(int level, bool coefficients) const {
  const double share =
      kSingle<Real> ? kSinglePivotShare * std::sqrt(row_count_) : kDoublePivotShare;
  const int last = size() - 1;
  Real* const floors = space_.take(in_use_ + 1);
  floors[in_use_] = share * products_(last, last);
  for (int c = 0; c < in_use_; ++c) {
    // A lagged column's products carry the rounding errors of those that they were derived from.
    floors[c] = share * products_(c, c);
    if (shifts_[c].shift == simd::Shift::lagged)
      floors[c] = greater(floors[c], floors[std::min(shifts_[c].next, in_use_)]);
  }
  Fit<Real> fit = eliminated(space_, products_, in_use_, level, floors, used_, coefficients);
  fit.rows = added_rows_ + row_count_;
  for (int c = terms_; used_ && c < in_use_; ++c) fit.used += used_[c] - 1;
  if (space_.always_qr || !(smallest(fit.rank) > last)) {
    for_each_lane<Real>([&](Lane lane) {
      const bool lost = (space_.lost >> lane.index & 1) != 0;
      if (!lost && (space_.always_qr || lane(fit.rank) <= last)) fit_lane(lane, level, fit);
    });
  }
  // The last regressors, which no lane uses, add nothing.
  std::fill(fit.rss_by + in_use_ + 1, fit.rss_by + last + 1, fit.rss);
  std::fill(fit.slope_by + in_use_ + 1, fit.slope_by + last + 1, fit.slope);
  return fit;
}

template <class Real>
void Regression<Real>::fit_lane(Lane lane, int level, Fit<Real>& fit) const {
  std::vector<int> kept;
  for (int c = 0; c < size(); ++c) {
    if (c == size() - 1 || !used_ || lane(used_[c]) > 0) kept.push_back(c);
  }
  const auto before = [&](int c) {
    return std::lower_bound(kept.begin(), kept.end(), c) - kept.begin();
  };
  const Index count = static_cast<Index>(kept.size()) - 1;
  Matrix z(lane.whole(fit.rows), count + 1);
  Index r = 0;
  Rows{rows_.runs, lane.whole(back_), lane.whole(ahead_)}.for_each([&](int from, int to) {
    for (Index k = 0; k <= count; ++k) {
      for (int t = from; t < to; ++t) z(r + t - from, k) = lane(columns_[kept[k]].values[t]);
    }
    r += to - from;
  });
  const LeastSquares qr(
      z, kSingle<Real> ? LeastSquares::Solver::automatic : LeastSquares::Solver::householder);
  // Regressors from the first collinear one on add nothing.
  const Index rank = qr.rank(), place = level < 0 ? count : before(level);
  for (int k = 0; k <= in_use_; ++k) {
    const Index leading = std::min<Index>(before(k), rank);
    lane.set(fit.rss_by[k], qr.rss(leading));
    lane.set(fit.slope_by[k], place < leading ? qr.coefficients(leading)[place] : 0.0);
  }
  const Vector b = qr.coefficients(rank);
  for (int c = 0; fit.coefficients && c < in_use_; ++c)
    lane.set(fit.coefficients[c],
             before(c) < std::min<Index>(before(c + 1), rank) ? b[before(c)] : 0.0);
  lane.set(fit.rss, qr.rss(rank));
  lane.set(fit.slope, place < rank ? b[place] : 0.0);
  lane.set(fit.level_ss, place < rank ? qr.purged_ss(place, rank) : 0.0);
  lane.set(fit.level_pivot, place < rank ? qr.purged_ss(place, place + 1) : 0.0);
  lane.set(fit.rank, rank < count ? kept[rank] : fit.size + !qr.fits_exactly(count));
  if constexpr (kLaneCount<Real> == 1) {
    fit.explosive = place < rank && qr.coefficients(place + 1)[place] > 1e-3 &&
                    qr.rss(place + 1) < 1e-12 * qr.rss(place);
  }
  for (Index k = 0; kSingle<Real> && k <= rank; ++k) {
    const double left = k < rank ? qr.purged_ss(k, rank) : qr.rss(rank);
    if (!(left > kSingleDataShare * sum_of_squares(z.col(k < rank ? k : count))))
      space_.lost |= 1u << lane.index;
  }
}

template <class Real>
Series<Real> Regression<Real>::residuals(const Real* coefficients, bool without_leads) const {
  const Real ahead = without_leads ? 0 : ahead_;
  Real* const out = space_.take(space_.periods);
  Sum<Real> sum({columns_.back().values, rows_, &space_}, 1, in_use_);
  for (int c = 0; c < in_use_; ++c)
    sum.plus({columns_[c].values, rows_, &space_}, -coefficients[c]);
  sum.into(out);
  for_each_edge(back_, ahead, [&](int t, const Real& weight, auto value) {
    out[t] = value(size() - 1);
    for (int c = 0; c < in_use_; ++c) out[t] -= coefficients[c] * value(c);
    out[t] *= weight;
  });
  const Rows rows{rows_.runs, static_cast<int>(smallest(back_)), static_cast<int>(smallest(ahead))};
  return {out, rows, &space_};
}

template <class Real>
void Regression<Real>::require_sound(const Fit<Real>& fit,
                                     const std::function<int(int)>& variable_of) const {
  space_.require(fit.rank - fit.size, [&] {
    const int rank = Lane{}.whole(fit.rank);
    return rank == fit.size ? fitted_exactly()
                            : collinear_regressors(variable_of ? variable_of(rank) : 0);
  });
}

template <class Real>
Fit<Real> fit_products(Workspace<Real>& space, const Symmetric<Real>& products, double rows,
                       int level) {
  const double share = kSingle<Real> ? kSinglePivotShare * std::sqrt(rows) : kLeastPivotShare;
  Real* const floors = space.take(products.size);
  for (int c = 0; c < products.size; ++c) floors[c] = share * products(c, c);
  Fit<Real> fit =
      eliminated<Real>(space, products, products.size - 1, level, floors, nullptr, true);
  fit.rows = rows;
  return fit;
}

template class Regression<double>;
template class Regression<Pack>;
template class Regression<Block>;
template Fit<double> fit_products(Workspace<double>&, const Symmetric<double>&, double, int);
template Fit<Pack> fit_products(Workspace<Pack>&, const Symmetric<Pack>&, double, int);

}  // namespace panelroots
