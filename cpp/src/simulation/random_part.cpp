#include "simulation/random_part.hpp"

#include <algorithm>

#include "panel/prepare.hpp"
#include "regression/series.hpp"
#include "simulation/passes.hpp"

namespace panelroots {

namespace {

void add_changes(const double* row, const double* before, Index units, double* __restrict sum,
                 double* __restrict squares, double* __restrict lagged, double* __restrict count) {
  for (Index i = 0; i < units; ++i) {
    const double d = row[i] == row[i] ? row[i] : 0.0;
    sum[i] += d;
    squares[i] += d * d;
    lagged[i] += before[i] == before[i] ? d * before[i] : 0.0;
    count[i] += row[i] == row[i] ? 1.0 : 0.0;
  }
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

Matrix regressors_of(const Sample& sample, const NullModel& model, Index unit) {
  const Grid own = model.fitted_terms ? model.fitted_terms(unit) : Grid(sample.y.periods(), 0);
  Matrix columns(own.rows, own.cols + sample.x.size());
  columns.leftCols(own.cols) = to_matrix(own.view());
  for (std::size_t v = 0; v < sample.x.size(); ++v)
    columns.col(own.cols + v) = series_of(sample.x[v], unit, true);
  return columns;
}

Grid changes_of(const PanelView& levels, const Execution& execution) {
  Grid changes(levels.periods - 1, levels.units);
  const auto fill = [&](Index from, Index to, Index first, Index last) {
    for (Index t = from; t < to; ++t) {
      for (Index i = first; i < last; ++i) changes(t, i) = levels(t + 1, i) - levels(t, i);
    }
  };
  if (levels.unit_stride == 1)
    by_periods(changes, execution, [&](Index from, Index to) { fill(from, to, 0, changes.cols); });
  else
    by_few_units(changes, execution,
                 [&](Index first, Index last) { fill(0, changes.rows, first, last); });
  return changes;
}

Grid steps_of(const Grid& levels) {
  Grid steps(levels.rows, levels.cols, kMissing);
  std::vector<Index> last(levels.cols, -1);
  for (Index t = 0; t < levels.rows; ++t) {
    for (Index i = 0; i < levels.cols; ++i) {
      if (std::isnan(levels(t, i))) continue;
      if (last[i] >= 0) steps(t, i) = (levels(t, i) - levels(last[i], i)) / std::sqrt(t - last[i]);
      last[i] = t;
    }
  }
  return steps;
}

Grid bridged(Grid levels) {
  std::vector<Index> last(levels.cols, -1);
  for (Index t = 0; t < levels.rows; ++t) {
    for (Index i = 0; i < levels.cols; ++i) {
      if (std::isnan(levels(t, i))) continue;
      for (Index s = last[i] + 1; s > 0 && s < t; ++s)
        levels(s, i) = levels(s - 1, i) + (levels(t, i) - levels(s - 1, i)) / (t - s + 1);
      last[i] = t;
    }
  }
  return levels;
}

Grid without_common_path(const PanelView& levels, const Execution& execution) {
  const Grid changes = changes_of(levels, execution);
  Grid rest = columns_of(levels, 0, levels.units);
  double path = 0;
  for (Index t = 1; t < rest.rows; ++t) {
    double sum = 0, count = 0;
    for (Index i = 0; i < rest.cols; ++i) {
      if (!std::isnan(changes(t - 1, i))) sum += changes(t - 1, i), ++count;
    }
    path += sum / std::max(count, 1.0);
    for (Index i = 0; i < rest.cols; ++i) rest(t, i) -= path;
  }
  return rest;
}

Grid detrended_units(const PanelView& levels, int terms, const Execution& execution) {
  Grid rest(levels.periods, levels.units);
  by_few_units(rest, execution, [&](Index first, Index last) {
    Matrix block = to_matrix(columns_of(levels, first, last).view());
    for (Index i = 0; i < block.cols(); ++i) block.col(i) = detrended(block.col(i), terms);
    put_columns(to_grid(block), first, rest);
  });
  return rest;
}

double drift_share(const Grid& changes, const Execution& execution) {
  const Index units = changes.cols;
  const Grid sums = sums_by_unit(changes, 4, execution, [&](const Tile& tile, Grid& own) {
    for (Index t = tile.from; t < tile.to; ++t) {
      add_changes(changes.row(t) + tile.first, changes.row(std::max<Index>(t - 1, 0)) + tile.first,
                  tile.units, own.row(0), own.row(1), own.row(2), own.row(3));
    }
  });
  const double *sum = sums.row(0), *squares = sums.row(1), *lagged = sums.row(2),
               *count = sums.row(3);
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
  const auto [root, length] = mean_root(detrended_units(levels, terms, {}));
  const double bias = terms > 1 ? 10.2 : 5.4;  // of a walk's root, times its length
  return root > 1 - (bias + 1.5 + 8 / std::sqrt(levels.units)) / (length + bias / 2);
}

}  // namespace panelroots
