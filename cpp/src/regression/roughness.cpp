// A quick look for levels that plainly have no unit root.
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

}  // namespace

bool plainly_stationary(const PanelView& levels, bool trend) {
  const Index periods = levels.periods, step = 1 + levels.units / 21;
  if (periods < 15) return false;
  const double least = (levels.units >= 5 ? 30 : 45) + 15 * trend;
  ObservedSum rough, growth;
  for (Index i = 0; i < levels.units; i += step) {
    Vector own(periods);
    for (Index t = 0; t < periods; ++t) own[t] = levels(t, i);
    const Vector e = detrended(own, 1 + trend);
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

}  // namespace panelroots
