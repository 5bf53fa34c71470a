#include "null/links.hpp"

#include "series/fault.hpp"
#include "series/rows.hpp"

namespace panelroots::fitted {

namespace {

/// The slopes of the last column on the others. Columns that are collinear with
/// those before them get none. Returns the sum of squares that is left.
double regress(const Matrix& columns, Vector& slopes) {
  const Index count = columns.cols() - 1;
  Matrix products = gram(columns);
  const Vector sizes = products.diagonal();
  slopes = Vector::Zero(count);
  std::vector<Index> used;
  for (Index c = 0; c < count; ++c) {  // Gaussian elimination
    if (!(products(c, c) > 1e-10 * sizes[c])) continue;
    used.push_back(c);
    for (Index r = c + 1; r <= count; ++r)
      products.row(r) -= products(r, c) / products(c, c) * products.row(c);
  }
  for (auto c = used.rbegin(); c != used.rend(); ++c)
    slopes[*c] =
        (products(*c, count) - products.row(*c).head(count).dot(slopes)) / products(*c, *c);
  return std::max(products(count, count), 1e-12 * sizes[count]);
}

double value_of(const Matrix& source, const Vector& means, Index period, Index unit) {
  const Index column = source.cols() == 1 ? 0 : unit;
  const bool known = period < source.rows() && !std::isnan(source(period, column));
  return known ? source(period, column) : means[column];
}

}  // namespace

void add_linked(const Link& link, const FixedPart& source, FixedPart& target) {
  if (source.empty()) return;
  const Index steps = source.factors.rows() - 1, known = steps - std::abs(link.lag);
  const Index units = static_cast<Index>(link.weights.size());
  Matrix moved = source.factors.bottomRows(steps).colwise().mean().replicate(steps + 1, 1);
  moved.middleRows(1 + std::max(link.lag, 0), known) =
      source.factors.middleRows(1 - std::min(link.lag, 0), known);
  Matrix loadings = source.loadings.replicate(units / source.loadings.rows(), 1);
  for (Index i = 0; i < units; ++i) loadings.row(i) *= link.weights[i];
  target.add(moved, loadings);
}

std::vector<Link> remove_links(Changes& y, const std::vector<Matrix>& sources,
                               const Execution& execution) {
  const Index count = static_cast<Index>(sources.size()), units = y.units();
  std::vector<Vector> means;
  for (const Matrix& source : sources) {
    const auto known = !source.array().isNaN();
    means.emplace_back(known.select(source, 0).colwise().sum().array() /
                       known.cast<double>().colwise().sum().max(1.0));
  }
  // Under changing volatility, unweighted F ratios would find lags that are not there.
  const Vector row_weights = volatility(y).cwiseInverse();
  // A constant, the sources now, the sources at `lag` unless that is 0, and then y.
  const auto columns_of = [&](Index i, int lag) {
    const Rows seen = rows_of(*y.coverage, i).needing(1);
    Matrix columns(seen.count(), count * (lag == 0 ? 1 : 2) + 2);
    const auto fill = [&](Index c, auto value) {
      double* out = columns.col(c).data();
      seen.for_each_period([&](int t) { *out++ = row_weights[t] * value(t); });
    };
    fill(0, [](int) { return 1; }), fill(columns.cols() - 1, [&](int t) { return y.values(t, i); });
    for (Index c = 0, v = 0; c + 2 < columns.cols(); v = ++c % count)
      fill(c + 1,
           [&](int t) { return value_of(sources[v], means[v], c < count ? t : t - lag, i); });
    return columns;
  };

  std::vector<Link> links;
  for (const int lag : {1, -1, 0}) {
    Matrix weights = Matrix::Zero(units, count);
    Eigen::ArrayXd ratios = Eigen::ArrayXd::Zero(units);
    for_each_unit(units, y.periods(), execution, [&](Index i) {
      const Matrix columns = columns_of(i, lag);
      const double freedom = static_cast<double>(columns.rows() - columns.cols() + 1);
      if (freedom < kFewestDegrees) return;
      Vector slopes;
      const double left = regress(columns, slopes);
      weights.row(i) = slopes.tail(count);
      if (lag != 0 && left > 0)
        ratios[i] = (regress(columns_of(i, 0), slopes) / left - 1) * (freedom - 2) / count;
    });
    const double share =
        lag == 0 ? 1 : kLinkEvidence(ratios.sum() / std::max<double>((ratios > 0).count(), 1));
    for (Index v = 0; share > 0 && v < count; ++v) {
      const Vector own = share * weights.col(v);
      links.push_back({static_cast<std::size_t>(v), lag, {own.begin(), own.end()}});
      for (Index i = 0; i < units; ++i) {
        for (Index t = 1; t < y.periods(); ++t)
          y.values(t, i) -= own[i] * value_of(sources[v], means[v], t - lag, i);
      }
    }
  }
  return links;
}

}  // namespace panelroots::fitted
