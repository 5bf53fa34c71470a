#include "null/levels.hpp"

#include <cmath>

#include "regression/series.hpp"

namespace panelroots {

Matrix regressors_of(const Sample& sample, Index unit, const FittedTerms& own_terms) {
  const Grid own = own_terms ? own_terms(unit) : Grid(sample.y.periods(), 0);
  Matrix columns(own.rows, own.cols + sample.x.size());
  columns.leftCols(own.cols) = to_matrix(own.view());
  for (std::size_t v = 0; v < sample.x.size(); ++v)
    columns.col(own.cols + v) = series_of(sample.x[v], unit, true);
  return columns;
}

Matrix stationary_part(const Sample& sample, const Options& options, const Execution& execution,
                       const FittedTerms& own_terms) {
  Matrix part(sample.y.periods(), sample.y.units());
  for_each_unit(part.cols(), part.rows(), execution, [&](Index i) {
    const int terms = options.terms_of(i);
    std::vector<Vector> series;
    const Matrix own = own_terms ? to_matrix(own_terms(i).view()) : Matrix();
    for (Index c = 0; c < own.cols(); ++c) {
      if (!own.col(c).isZero(0)) series.emplace_back(own.col(c));
    }
    for (const Variable& x : sample.x) series.push_back(series_of(x, i, terms > 0));
    series.push_back(series_of(sample.y, i, terms > 0));
    Design design(part.rows(), terms);
    for (const Vector& s : series) design.add(s);
    const Matrix z = design.build();
    const LeastSquares fit(z);
    part.col(i) = design.scatter(fit.residuals(z, fit.rank()));
  });
  return part;
}

Grid without_common_path(const PanelView& levels) {
  Grid rest(levels.periods, levels.units);
  double path = 0;
  for (Index t = 0; t < rest.rows; ++t) {
    double sum = 0, count = 0;
    for (Index i = 0; t > 0 && i < rest.cols; ++i) {
      const double change = levels(t, i) - levels(t - 1, i);
      if (!std::isnan(change)) sum += change, ++count;
    }
    path += sum / std::max(count, 1.0);
    for (Index i = 0; i < rest.cols; ++i) rest(t, i) = levels(t, i) - path;
  }
  return rest;
}

}  // namespace panelroots
