#include "simulation/random_part.hpp"

#include <algorithm>

#include "panel/prepare.hpp"
#include "regression/series.hpp"

namespace panelroots {

namespace {

Vector column_of(const PanelView& values, Index unit) {
  Vector s(values.periods);
  for (Index t = 0; t < values.periods; ++t) s[t] = values(t, unit);
  return s;
}

}  // namespace

Grid stationary_part(const Sample& sample, const Options& options, const Execution& execution) {
  Grid part(sample.y.periods(), sample.y.units());
  for_each_unit(part.cols, part.rows, execution, [&](Index i) {
    const int terms = options.terms_of(i);
    std::vector<Vector> series;
    for (const Variable& x : sample.x) series.push_back(series_of(x, i, terms > 0));
    series.push_back(series_of(sample.y, i, terms > 0));
    Design design(part.rows, terms);
    for (const Vector& s : series) design.add(s);
    const Matrix z = design.build();
    const Vector e = design.scatter(LeastSquares(z).residuals(z, z.cols() - 1));
    for (Index t = 0; t < part.rows; ++t) part(t, i) = e[t];
  });
  return part;
}

Grid changes_of(const PanelView& levels) {
  Grid changes(levels.periods - 1, levels.units);
  // Blocks of units keep both memory orders in the cache.
  for (Index first = 0; first < levels.units; first += 64) {
    const Index last = std::min(first + 64, levels.units);
    for (Index t = 0; t < changes.rows; ++t) {
      for (Index i = first; i < last; ++i) changes(t, i) = levels(t + 1, i) - levels(t, i);
    }
  }
  return changes;
}

Grid detrended_units(const PanelView& levels, int terms) {
  Grid rest(levels.periods, levels.units);
  for (Index i = 0; i < levels.units; ++i) {
    const Vector e = detrended(column_of(levels, i), terms);
    for (Index t = 0; t < rest.rows; ++t) rest(t, i) = e[t];
  }
  return rest;
}

double drift_share(const Grid& changes) {
  const Index units = changes.cols;
  std::vector<double> sum(units), squares(units), lagged(units), count(units);
  for (Index t = 0; t < changes.rows; ++t) {
    const double *row = changes.row(t), *before = changes.row(std::max<Index>(t - 1, 0));
    for (Index i = 0; i < units; ++i) {
      const double d = row[i] == row[i] ? row[i] : 0.0;
      sum[i] += d;
      squares[i] += d * d;
      lagged[i] += before[i] == before[i] ? d * before[i] : 0.0;
      count[i] += row[i] == row[i] ? 1.0 : 0.0;
    }
  }
  double evidence = 0, root = 0, used = 0;
  for (Index i = 0; i < units; ++i) {
    const double of_mean = sum[i] * sum[i] / count[i], rest = squares[i] - of_mean;
    if (count[i] < 4 || !(rest > 0)) continue;
    const double first = std::isnan(changes(0, i)) ? 0.0 : changes(0, i);
    evidence += of_mean / rest * (count[i] - 3);
    root += (lagged[i] - first * first - of_mean) / rest + 2 / count[i];
    ++used;
  }
  if (used == 0) return 0;
  root = std::clamp(root / used, 0.0, 0.9);
  const double ratio = evidence / used * (1 - root) / (1 + root);
  return ratio > std::max(2.5, 1.2 + 4 * std::sqrt(2 / used)) ? 1 - 1 / ratio : 0.0;
}

std::pair<double, double> mean_root(const Grid& values) {
  std::vector<double> along(values.cols), spread(values.cols);
  double sum = 0, units = 0, count = 0;
  for (Index t = 1; t < values.rows; ++t) {
    for (Index i = 0; i < values.cols; ++i) {
      const double before = values(t - 1, i), product = before * values(t, i);
      if (!std::isnan(product)) along[i] += product, spread[i] += before * before, ++count;
    }
  }
  for (Index i = 0; i < values.cols; ++i) {
    if (spread[i] > 0) sum += along[i] / spread[i], ++units;
  }
  return {sum / std::max(units, 1.0), std::max(count / std::max(units, 1.0), 1.0)};
}

bool looks_integrated(const PanelView& levels, int terms) {
  const auto [root, length] = mean_root(detrended_units(levels, terms));
  const double bias = terms > 1 ? 10.2 : 5.4;  // of a walk's root, times its length
  return root > 1 - (bias + 1.5 + 8 / std::sqrt(levels.units)) / (length + bias / 2);
}

}  // namespace panelroots
