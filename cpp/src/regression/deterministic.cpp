#include "regression/deterministic.hpp"

#include "linalg/basis.hpp"
#include "series/fault.hpp"

namespace panelroots {

namespace {

/// A unit's terms that are independent over some periods, and their basis there.
struct IndependentTerms {
  IndependentTerms(const Options& options, Index unit, const Rows& rows, int terms, bool changes)
      : periods(listed(rows)),
        basis(periods, terms, static_cast<Index>(options.deterministic.size())) {
    for (const Grid& term : options.deterministic) {
      const Index i = term.cols == 1 ? 0 : unit;
      const Vector level = Vector::NullaryExpr(term.rows, [&](Index t) { return term(t, i); });
      if (basis.add(on_periods(level, changes))) levels.push_back(level);
    }
  }

  static std::vector<int> listed(const Rows& rows) {
    std::vector<int> periods;
    rows.for_each_period([&](int t) { periods.push_back(t); });
    return periods;
  }
  Vector on_periods(const Vector& series, bool changes) const {
    return Vector::NullaryExpr(static_cast<Index>(periods.size()), [&](Index r) {
      return series[periods[r]] - (changes ? series[periods[r] - 1] : 0);
    });
  }
  MatrixRef columns() const { return basis.columns().rightCols(static_cast<Index>(levels.size())); }

  std::vector<int> periods;
  Basis basis;
  std::vector<Vector> levels;
};

}  // namespace

Matrix deterministic_basis(const Options& options, Index unit, const Rows& rows, int terms,
                           bool changes) {
  const IndependentTerms own(options, unit, rows, terms, changes);
  if (rows.count() < own.basis.size() + kFewestDegrees)
    throw too_short(rows.count(), own.basis.size());
  Matrix columns = Matrix::Zero(options.deterministic[0].rows, own.columns().cols());
  columns(own.periods, Eigen::all) = own.columns();
  return columns;
}

void remove_deterministic(OwnedSample& owned, const Options& options) {
  if (options.deterministic.empty()) return;
  require_matching_units(owned.sample());
  keep_complete_cases(owned);
  const Coverage& cells = *owned.sample().y.coverage;
  options.check_deterministic(cells);
  for (Index i = 0; i < cells.units(); ++i) {
    const IndependentTerms own(options, i, rows_of(cells, i).needing(1), 1, true);
    if (own.levels.empty()) continue;
    Matrix changes(own.columns().rows(), own.columns().cols());
    for (Index c = 0; c < changes.cols(); ++c) changes.col(c) = own.on_periods(own.levels[c], true);
    const Matrix products = cross(own.columns(), changes);
    for (std::size_t v = 0; v < owned.sample().size(); ++v) {
      Grid& values = owned.writable(v);
      const Vector series = Vector::NullaryExpr(values.rows, [&](Index t) { return values(t, i); });
      const Vector effects = solve(products, cross(own.columns(), own.on_periods(series, true)));
      rows_of(cells, i).for_each_period([&](int t) {
        for (Index c = 0; c < effects.size(); ++c) values(t, i) -= effects[c] * own.levels[c][t];
      });
    }
  }
}

}  // namespace panelroots
