#include "regression/series.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "panel/prepare.hpp"

namespace panelroots {

Vector series_of(const Variable& variable, Index unit, bool from_first) {
  if (variable.units() == 1) unit = 0;
  const PanelView& values = variable.values;
  const auto runs = variable.coverage->runs(unit);
  const double origin = from_first && runs.size() > 0 ? values(runs.first->begin, unit) : 0.0;
  Vector s(values.periods);
  for (Index t = 0; t < values.periods; ++t) s[t] = values(t, unit) - origin;
  return s;
}

Vector differences(const VectorRef& s) {
  const Index n = s.size() - 1;
  Vector d(n + 1);
  d[0] = kMissing;
  d.tail(n) = s.tail(n) - s.head(n);
  return d;
}

Vector detrended(const VectorRef& s, int terms) {
  if (terms == 0) return s;
  if (const double total = s.sum(); terms == 1 && !std::isnan(total))
    return s.array() - total / s.size();
  double n = 0, sum = 0, time = 0;
  for (Index t = 0; t < s.size(); ++t) {
    if (std::isnan(s[t])) continue;
    ++n;
    sum += s[t];
    time += static_cast<double>(t);
  }
  Vector e = s.array() - sum / n;
  if (terms == 1) return e;
  const double middle = time / n;
  double along = 0, spread = 0;
  for (Index t = 0; t < s.size(); ++t) {
    if (std::isnan(s[t])) continue;
    along += (t - middle) * e[t];
    spread += (t - middle) * (t - middle);
  }
  const double slope = spread > 0 ? along / spread : 0.0;
  for (Index t = 0; t < s.size(); ++t) e[t] -= slope * (t - middle);
  return e;
}

Matrix cumulated(Matrix steps) {
  for (Index i = 0; i < steps.cols(); ++i) {
    for (Index t = 1; t < steps.rows(); ++t) steps(t, i) += steps(t - 1, i);
  }
  return steps;
}

Index observed_count(const VectorRef& s) { return (s.array() == s.array()).count(); }

Vector zero_filled(const VectorRef& s) {
  Index first = 0, last = s.size();
  while (first < last && std::isnan(s[first])) ++first;
  while (first < last && std::isnan(s[last - 1])) --last;
  Vector filled(last - first);
  for (Index t = first; t < last; ++t) filled[t - first] = std::isnan(s[t]) ? 0.0 : s[t];
  return filled;
}

Design& Design::add(const Vector& series, int lag) {
  columns_.push_back({series.data(), lag});
  rows_known_ = false;
  return *this;
}

Design& Design::add_lags(const Vector& series, int first, int last) {
  for (int lag = first; lag <= last; ++lag) add(series, lag);
  return *this;
}

Design& Design::require(const Vector& series, int lag) {
  required_.push_back({series.data(), lag});
  rows_known_ = false;
  return *this;
}

void Design::find_rows() {
  Index first = 0, last = periods_;
  bool gaps = false;
  const double* known = nullptr;
  Index begin = 0, end = 0;  // the observed span of the series `known`
  for (const auto* list : {&columns_, &required_}) {
    for (const Column& column : *list) {
      if (column.series != known) {
        known = column.series;
        for (begin = 0; begin < periods_ && std::isnan(known[begin]);) ++begin;
        for (end = periods_; end > begin && std::isnan(known[end - 1]);) --end;
        gaps = gaps ||
               std::isnan(sum_of_squares(Eigen::Map<const Vector>(known + begin, end - begin)));
      }
      first = std::max(first, begin + column.lag);
      last = std::min(last, end + column.lag);
    }
  }
  rows_.resize(std::max<Index>(last - first, 0));
  std::iota(rows_.begin(), rows_.end(), static_cast<int>(first));
  if (!gaps || rows_.empty()) return;
  Vector sum = Vector::Zero(last - first);  // NaN wherever any column is
  for (const auto* list : {&columns_, &required_}) {
    for (const Column& column : *list) {
      sum += Eigen::Map<const Vector>(column.series + first - column.lag, last - first);
    }
  }
  const auto incomplete = [&](int t) { return std::isnan(sum[t - first]); };
  rows_.erase(std::remove_if(rows_.begin(), rows_.end(), incomplete), rows_.end());
}

bool Design::feasible() {
  if (!rows_known_) find_rows();
  rows_known_ = true;
  return static_cast<Index>(rows_.size()) >= columns() - 1 + kFewestDegrees;
}

Matrix Design::build() {
  if (!feasible()) throw too_short(static_cast<Index>(rows_.size()), columns() - 1);
  const Index n = static_cast<Index>(rows_.size());
  Matrix z(n, columns());
  if (terms_ > 0) z.col(0).setOnes();
  const double middle = 0.5 * (rows_.front() + rows_.back());
  for (Index r = 0; terms_ > 1 && r < n; ++r) z(r, 1) = rows_[r] - middle;
  const bool consecutive = rows_.back() - rows_.front() + 1 == n;
  Index c = terms_;
  for (const Column& column : columns_) {
    double* out = &z(0, c++);
    if (consecutive) {
      std::copy_n(column.series + rows_.front() - column.lag, n, out);
    } else {
      for (Index r = 0; r < n; ++r) out[r] = column.series[rows_[r] - column.lag];
    }
  }
  return z;
}

Vector Design::scatter(const VectorRef& values) const {
  Vector s = Vector::Constant(periods_, kMissing);
  for (Index r = 0; r < values.size(); ++r) s[rows_[r]] = values[r];
  return s;
}

void require_sound(const LeastSquares& fit, Index k) {
  if (fit.rank() < k) throw collinear_regressors();
  if (fit.fits_exactly(k)) throw fitted_exactly();
}

}  // namespace panelroots
