#include "unitroot/averages.hpp"

namespace panelroots {

Vector averaging_weights(const Sample& sample, const Averaging& averaging, std::size_t v) {
  const auto& listed = averaging.weighted_x;
  const Index units = sample.variable(v).units();
  const bool weighted =
      v == 0 || std::count(listed.begin(), listed.end(), static_cast<int>(v) - 1) > 0;
  if (!weighted || static_cast<Index>(averaging.weights.size()) != units)
    return Vector::Ones(units);
  const Eigen::Map<const Vector> weights(averaging.weights.data(), units);
  return weights / weights.maxCoeff();
}

CoveragePtr coverage_with_averages(const Sample& sample) {
  CoveragePtr coverage = sample.y.coverage;
  for (std::size_t v = 1; v < sample.size(); ++v) {
    const CoveragePtr periods = periods_with_any(units_by_period(*sample.variable(v).coverage));
    if (periods->count(0) == 0) throw DataError(Cause::empty, "is empty", static_cast<int>(v));
    coverage = intersection(coverage, *periods);
  }
  return coverage;
}

template <class Real>
Averages<Real>::Averages(Panel<Real>& panel, const Coverage& y, const Averaging& averaging,
                         int lags, bool level, bool centred, bool differenced,
                         const Averages* reused)
    : panel_(panel),
      lags_(lags),
      level_(level),
      periods_(periods_with_any(units_by_period(y, lags + 1))) {
  for (std::size_t v = 0; v < panel.sample.size(); ++v) {
    const Coverage& coverage = v == 0 ? y : panel.coverage(v);
    const std::vector<int> members = units_by_period(coverage, lags + 1);
    rows_of(*periods_, 0).for_each_period([&](int t) {
      if (members[t] > 0) return;
      throw DataError(
          {{-1, "has no unit with " + std::to_string(lags + 2) + " consecutive periods up to here",
            static_cast<int>(v), t, Cause::too_short}});
    });
    const Vector weights = averaging_weights(panel.sample, averaging, v);
    if (reused && coverage.balanced())
      means_.push_back(reused->means_[v]);
    else if (differenced && v == 0 && !coverage.balanced())
      means_.push_back(differenced_average(coverage, weights, centred));
    else
      means_.push_back(average(v, coverage, weights, v > 0 && averaging.detrend_x, centred));
  }
}

template <class Real>
std::vector<const Real*> Averages<Real>::average(std::size_t v, const Coverage& coverage,
                                                 const Vector& weights, bool detrend,
                                                 bool centred) const {
  const int distinct = coverage.balanced() ? 0 : lags_;
  const Index periods = panel_.periods(), stride = periods + 1;
  // The units' origins are the same in every lane, and are averaged in double precision.
  Vector members = Vector::Zero(periods), origins = members;
  double scale = 0;
  for (Index i = 0; i < coverage.units(); ++i) {
    scale = std::max(scale, weights[i] * panel_.scale(v, i));
    const double origin = detrend ? 0 : panel_.origin(v, i) - (centred ? panel_.origin(v, 0) : 0);
    Rows{coverage.runs(i), distinct + 1}.for_each([&](int from, int to) {
      members.segment(from, to - from).array() += weights[i];
      origins.segment(from, to - from).array() += weights[i] * origin;
    });
  }
  // The sum of the changes at lag j is that at lag j - 1 a period before, but for the units that
  // join and leave, which are all that is added here.
  std::vector<Real> sums = panel_.sum_units(
      (distinct + 2) * stride,
      [&](Unit<Real>& unit, Real* out) {
        const Rows rows{coverage.runs(unit.index), distinct + 1};
        if (rows.count() == 0) return;
        const Series<Real> own = with_changes(detrended(unit.series(v), detrend ? 2 : 0));
        const Real weight = weights[unit.index] * unit.scale(v) / scale;
        if (level_) add_to(out, own.lagged(1).on(rows), weight);
        add_to(out + stride, differences(own).on(rows), weight);
        rows.for_each([&](int from, int to) {
          for (int j = 1; j <= distinct; ++j) {
            out[(j + 1) * stride + from] += weight * own.changes[from - j];
            out[(j + 1) * stride + to] -= weight * own.changes[to - j];
          }
        });
      },
      v);
  for (Index k = 2 * stride + 1; k < (distinct + 2) * stride; ++k) {
    if (k % stride > 0) sums[k] += sums[k - stride - 1];
  }
  const Vector shares = (members.array() > 0).select(members.cwiseInverse(), 0);
  const double used = static_cast<double>((members.array() > 0).count());
  origins = origins.cwiseProduct(shares);
  if (centred) origins.array() -= origins.sum() / used;
  std::vector<const Real*> columns;
  for (int c = 0; c < distinct + 2; ++c) {
    Real *const column = panel_.common.take(periods), mean = 0;
    for (Index t = 0; t < periods; ++t) mean += column[t] = shares[t] * sums[c * stride + t];
    mean *= centred ? 1 / used : 0;
    for (Index t = 0; c == 0 && t < periods; ++t) column[t] += origins[t] / scale - mean;
    columns.push_back(column);
  }
  return columns;
}

template <class Real>
std::vector<const Real*> Averages<Real>::differenced_average(const Coverage& coverage,
                                                             const Vector& weights,
                                                             bool centred) const {
  const Index periods = panel_.periods();
  const std::vector<Real> sums = panel_.sum_units(periods, [&](Unit<Real>& unit, Real* out) {
    add_to(out, unit.series(0).on(rows_of(coverage, unit.index)),
           weights[unit.index] * unit.relative_scale());
  });
  Vector members = Vector::Zero(periods), origins = members;
  for (Index i = 0; i < coverage.units(); ++i) {
    const double origin = panel_.origin(0, i) - (centred ? panel_.origin(0, 0) : 0);
    rows_of(coverage, i).for_each_period([&](int t) {
      members[t] += weights[i], origins[t] += weights[i] * origin;
    });
  }
  const auto mean = [&](Index t) -> Real {
    return t < 0 || members[t] == 0 ? Real(0)
                                    : (sums[t] + origins[t] / panel_.largest_scale(0)) / members[t];
  };
  Real *const level = panel_.common.take(periods), *const change = panel_.common.take(periods);
  for (Index t = 0; t < periods; ++t) level[t] = mean(t - 1), change[t] = mean(t) - level[t];
  return {level, change};
}

template <class Real>
void Averages<Real>::add_columns(Regression<Real>& regression, Workspace<Real>& space,
                                 const Rows& rows) const {
  for (std::size_t v = 0; v < means_.size(); ++v) {
    const std::vector<const Real*>& means = means_[v];
    const bool shifts = means.size() == 2 && lags_ > 0;  // the panel is balanced
    if (level_) regression.add({means[0], rows, &space, shifts ? means[1] - 1 : nullptr});
    for (int j = 0; j <= lags_; ++j)
      regression.add({shifts ? means[1] - j : means[1 + j], rows, &space});
  }
}

template <class Real>
void Averages<Real>::require_distinct(int terms) const {
  Workspace<Real>& space = panel_.common;
  const Rows rows = rows_of(*periods_, 0);
  Regression<Real> regression(space, terms, rows);
  add_columns(regression, space, rows);
  if (rows.count() < regression.size() + kFewestDegrees) return;
  regression.add({means_[0][1], rows, &space}).accumulate();
  const int rank = Lane{}.whole(regression.fit().rank) - terms, width = lags_ + 1 + level_;
  if (rank >= regression.size() - 1 - terms) return;
  throw DataError(rank < width ? Cause::no_variation : Cause::collinear,
                  rank < width ? "has a cross-section average with no random part"
                               : "has a cross-section average that is constant, linear or "
                                 "collinear with the others",
                  rank / width);
}

template <class Real>
void Averages<Real>::share_products(const std::vector<Rows>& rows) {
  constexpr double kMostBytes = 2e7;  // beyond this, each regression sums them for itself
  std::vector<int> cuts;
  for (const Rows& own : rows)
    own.for_each([&](int from, int to) { cuts.insert(cuts.end(), {from, to}); });
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  const int size = 2 + static_cast<int>(means_.size()) * (lags_ + 1 + level_);
  const Index entries = Symmetric<Real>::entries(size);
  if (1.0 * sizeof(running_[0]) * entries * cuts.size() > kMostBytes) return;
  running_.resize(entries * cuts.size());
  place_.resize(panel_.periods() + 1);
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    place_[cuts[k]] = static_cast<int>(k);
    const typename Workspace<Real>::Scope scope(panel_.common);
    const Rows stretch = rows_between(panel_.common, {cuts[k - 1], cuts[k]});
    Regression<Real> regression(panel_.common, 2, stretch);
    add_columns(regression, panel_.common, stretch);
    const Symmetric<Real>& products = regression.sum_products();
    auto* sum = &running_[k * entries + 3];
    for (int a = 2; a < size; ++a) {
      for (int b = 0; b <= a; ++b, ++sum) {
        const double shift = b == 1 ? regression.middle() : 0;
        for_each_lane<Real>([&](Lane of) {
          (*sum)[of.index] =
              sum[-entries][of.index] + of(products(a, b)) + shift * of(products(a, 0));
        });
      }
    }
  }
}

template <class Real>
Adf<Real> Averages<Real>::regression(const Series<Real>& y, int terms, int most,
                                     bool serial_test) const {
  Adf<Real> adf(y, terms, lags_, y.rows.needing(most + 1));
  if (serial_test) adf.with_serial_test(drift_of(y, terms));
  add_columns(adf, *y.space, y.rows.needing(lags_ + 1));
  const int known = running_.empty() ? 0 : adf.size(),
            entries = Symmetric<Real>::entries(known - terms + 2);
  if (level_) adf.add_level();
  adf.complete(known).rows().for_each([&](int from, int to) {
    for (int a = terms; a < known; ++a) {
      const Index row = Symmetric<Real>::entries(a - terms + 2);
      const auto *first = &running_[place_[from] * entries + row],
                 *last = &running_[place_[to] * entries + row];
      const auto sum = [&](int b, Lane lane) { return last[b][lane.index] - first[b][lane.index]; };
      if (terms > 0) adf.products()(a, 0) += by_lane<Real>([&](Lane lane) { return sum(0, lane); });
      if (terms > 1)
        adf.products()(a, 1) +=
            by_lane<Real>([&](Lane lane) { return sum(1, lane) - adf.middle() * sum(0, lane); });
      for (int b = terms; b <= a; ++b)
        adf.products()(a, b) += by_lane<Real>([&](Lane lane) { return sum(b - terms + 2, lane); });
    }
  });
  return adf;
}

template class Averages<double>;
template class Averages<Pack>;

}  // namespace panelroots
