// Whether y corrects towards the levels of other variables, and not only towards its own mean.
#include "panelroots/screening.hpp"

#include <algorithm>

#include "regression/series.hpp"

namespace panelroots {

double level_effect(const Sample& sample, Trend trend) {
  double sum = 0, fitted = 0;
  for (Index i = 0; i < sample.y.units(); ++i) {
    std::vector<Vector> levels, changes;
    for (std::size_t v = 0; v < sample.size(); ++v) {
      levels.push_back(series_of(sample.variable(v), i, true));
      changes.push_back(differences(levels.back()));
    }
    Design design(sample.y.periods(), std::max(1, deterministic_terms(trend)));
    design.add(levels[0], 1).add(changes[0], 1);
    for (std::size_t v = 1; v < sample.size(); ++v) design.add_lags(changes[v], 0, 1);
    const Index without = design.columns();
    for (std::size_t v = 1; v < sample.size(); ++v) design.add(levels[v], 1);
    if (!design.add(changes[0]).feasible()) continue;
    const LeastSquares fit(design.build());
    const Index with = fit.regressors();
    if (fit.rank() < with) continue;
    sum += (fit.rss(without) / fit.rss(with) - 1) * static_cast<double>(fit.rows() - with);
    ++fitted;
  }
  return sum / std::max(fitted, 1.0);
}

}  // namespace panelroots
