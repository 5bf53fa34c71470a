// One unit's least-squares regression, in any number type. It is solved from cross-products, and a
// lane in which those lose digits is solved again in double precision, by QR if need be.
#pragma once

#include <optional>

#include "series/series.hpp"

namespace panelroots {

/// A symmetric matrix, as its lower triangle, row by row.
template <class Real>
struct Symmetric {
  static constexpr int entries(int rows) { return rows * (rows + 1) / 2; }
  static Symmetric zeros(Workspace<Real>& space, int size) {
    return {space.filled(entries(size)), size};
  }
  Real& operator()(int i, int j) const { return values[i < j ? entries(j) + i : entries(i) + j]; }

  Real* values;
  int size;
};

/// What the tests keep of one lane of a Fit, in the units of the data.
struct UnitFit {
  double slope, level_ss, rss;
  double statistic;  ///< the slope's t-ratio, unless the test has its own
  double serial_lm;  ///< LM statistic for `serial_lags` further lags
  int rows, lags, coefficients, serial_lags;
};

/// Regressors are numbered from the deterministics on, whether or not a lane uses them.
template <class Real>
struct Fit {
  int size;                 ///< the number of regressors
  Real *rss_by, *slope_by;  ///< entry k uses the first k regressors
  Real* coefficients;       ///< if asked for; 0 where unused
  Real rss, slope;          ///< the slope is that of the `level` that was named
  Real level_ss;            ///< its sum of squares, purged of the other regressors
  Real level_pivot;         ///< the same, purged only of those before it
  Real rows, used;
  /// The first regressor that is collinear with those before it. If none is, `size` where the fit
  /// is exact, and otherwise one more.
  Real rank;
  Real lags = 0, serial_lm = 0, serial_lags = 0;
  /// The unit grows so fast that its noise is lost in the rounding of its last values.
  bool explosive = false;

  Real t_ratio(bool variance_over_rows = false) const {
    return slope * square_root(level_ss / rss * (variance_over_rows ? rows : rows - used));
  }
  UnitFit of(Lane lane, const Real& statistic, double scale = 1) const {
    return {lane(slope),
            scale * scale * lane(level_ss),
            scale * scale * lane(rss),
            lane(statistic),
            lane(serial_lm),
            lane.whole(rows),
            lane.whole(lags),
            lane.whole(used),
            lane.whole(serial_lags)};
  }
};

/// The numbers of lags and leads that a model uses, or at most may.
template <class T>
struct Orders {
  T lags = 0, leads = 0, x_lags = 0;
};

/// Add the regressors and then the response, and accumulate. A series' lags must rise.
template <class Real>
class Regression {
 public:
  /// Every column must have `rows`.
  Regression(Workspace<Real>& space, int terms, const Rows& rows);

  Regression& add(const Series<Real>& series) { return add_lags(series, 0, 0); }
  /// Lags `first` to `last`; negative ones are leads. `order` is the one that limits the lags.
  Regression& add_lags(const Series<Real>& series, int first, int last,
                       Real Orders<Real>::* order = &Orders<Real>::lags);
  /// Throws UnitFault if the rows are too few for all but `optional` of the regressors. The
  /// products among the first `known` columns are left for the caller to write.
  Regression& accumulate(int optional = 0, int known = 0);
  /// The same, for a caller that wants only the products.
  const Symmetric<Real>& sum_products(int known = 0);

  /// Later fits use only the lags and leads that `orders` allow in each lane.
  void restrict_to(const Orders<Real>& orders);
  /// Later fits, which may use no other columns than now, gain the rows that lack only periods
  /// beyond `back` and `ahead`. All columns must have the same runs.
  void widen(const Real& back, const Real& ahead);

  /// `level` is the regressor whose slope is wanted, or -1.
  Fit<Real> fit(int level = -1, bool coefficients = false) const;
  /// The response less `coefficients` times the regressors. It is zero where a lane lacks the row.
  /// With `without_leads` it reaches the end of each run, and no lead may have a coefficient.
  Series<Real> residuals(const Real* coefficients, bool without_leads = false) const;
  /// A fault unless the regressors are independent and leave an error. variable_of(regressor) is
  /// the x to blame for a collinear one, or 0.
  void require_sound(const Fit<Real>& fit, const std::function<int(int)>& variable_of = {}) const;

  int size() const { return static_cast<int>(columns_.size()); }
  const Rows& rows() const { return rows_; }
  const Symmetric<Real>& products() const { return products_; }
  /// The period in which the trend is zero.
  int middle() const { return middle_; }

 private:
  struct Column {
    const Real *values, *changes;
    int back, ahead;  ///< the observed periods that it needs around a row
    int lag;
    Real Orders<Real>::* order;
  };

  void find_shifts();
  template <class Body>
  void for_each_edge(const Real& back, const Real& ahead, Body body) const;
  void fit_lane(Lane lane, int level, Fit<Real>& fit) const;

  Workspace<Real>& space_;
  int terms_, middle_, row_count_;
  Rows rows_;
  std::vector<Column> columns_;
  simd::Column<Real>* shifts_ = nullptr;
  Symmetric<Real> products_{};
  Real* used_ = nullptr;
  int in_use_ = 0;  ///< no lane uses a later regressor
  Real back_, ahead_, added_rows_ = 0;
};

/// Regresses the last variable on the others, from `products` that are sums of about `rows` terms.
/// There is no second try, so Fit::rank also tells where digits were lost.
template <class Real>
Fit<Real> fit_products(Workspace<Real>& space, const Symmetric<Real>& products, double rows,
                       int level = -1);

/// `s` less its fit on `terms` deterministics and on `others`, whether or not they are collinear.
template <class Real>
Series<Real> purged(const Series<Real>& s, int terms, const SeriesList<Real>& others) {
  if (others.empty()) return detrended(s, terms);
  Regression<Real> regression(*s.space, terms, s.rows);
  for (const Series<Real>& other : others) regression.add(other);
  regression.add(s).sum_products();
  return regression.residuals(regression.fit(-1, true).coefficients);
}

}  // namespace panelroots
