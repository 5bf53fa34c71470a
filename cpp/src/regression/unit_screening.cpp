// The quick checks and transformations that work on one detrended unit at a time.
#include "panelroots/screening.hpp"

#include <cmath>

#include "regression/series.hpp"

namespace panelroots {

namespace {

/// Of the terms that are not NaN. With none, the mean is NaN.
struct ObservedSum {
  double sum = 0, count = 0;

  void add(double term) {
    if (!std::isnan(term)) sum += term, ++count;
  }
  double mean() const { return sum / count; }
};

template <class Term>
ObservedSum observed_sum(Index first, Index last, Term term) {
  ObservedSum total;
  for (Index t = first; t < last; ++t) total.add(term(t));
  return total;
}

Vector column_of(const PanelView& values, Index unit) {
  return Vector::NullaryExpr(values.periods, [&](Index t) { return values(t, unit); });
}

template <class Transform>
Grid transformed_units(const PanelView& values, Transform transform) {
  Grid result(values.periods, values.units);
  for (Index i = 0; i < values.units; ++i) {
    const Vector unit = transform(column_of(values, i));
    for (Index t = 0; t < values.periods; ++t) result(t, i) = unit[t];
  }
  return result;
}

}  // namespace

bool plainly_stationary(const PanelView& levels, bool trend) {
  const Index periods = levels.periods, step = 1 + levels.units / 21;
  if (periods < 15) return false;
  const double least = (levels.units >= 5 ? 30 : 45) + 15 * trend;
  ObservedSum rough, growth;
  for (Index i = 0; i < levels.units; i += step) {
    const Vector e = detrended(column_of(levels, i), 1 + trend);
    const auto moves = [&](Index lag) {
      return observed_sum(lag, periods,
                          [&](Index t) { return (e[t] - e[t - lag]) * (e[t] - e[t - lag]); });
    };
    const double variance = observed_sum(0, periods, [&](Index t) { return e[t] * e[t]; }).mean();
    rough.add(moves(1).sum / variance > least);
    growth.add(moves(periods / 3).mean() / moves(1 + periods / 10).mean());
  }
  return rough.mean() > 0.6 && growth.mean() < (trend ? 1.15 : 1.3);
}

Grid detrended_units(const PanelView& values) {
  return transformed_units(values, [](const Vector& unit) -> Vector {
    const double largest = zero_filled(unit).lpNorm<Eigen::Infinity>();
    if (std::isinf(largest)) return unit;
    const Vector e = detrended(unit, 2);
    return e * (zero_filled(e).lpNorm<Eigen::Infinity>() > 1e-13 * largest ? 1.0 : 0.0);
  });
}

Grid standardised_units(const PanelView& values) {
  return transformed_units(values, [](const Vector& unit) -> Vector {
    const Vector d = detrended(differences(unit), 1);
    const double variance = observed_sum(0, d.size(), [&](Index t) { return d[t] * d[t]; }).mean();
    return detrended(unit, 1) / std::sqrt(variance);
  });
}

double root_error(double root, Index periods) {
  return std::sqrt(std::max(1 - root * root, 0.0) / periods);
}

}  // namespace panelroots
