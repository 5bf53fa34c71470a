// Breitung (2000), and Breitung and Das's (2005) version for correlated units.
#include "panel/key.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

/// A unit's transformed change and level, whose product has mean zero under the null.
template <class Real>
struct Unbiased {
  Series<Real> u, v;
  Real variance;
};

template <class Real>
Unbiased<Real> breitung_transform(const Series<Real>& y, int terms, int lags) {
  const Rows rows = y.rows.needing(lags + 1);
  const Series<Real> changes = differences(y);
  SeriesList<Real> earlier;
  for (int lag = 1; lag <= lags; ++lag) earlier.push_back(changes.lagged(lag));
  const Series<Real> w = purged(changes.on(rows), terms == 2 ? 1 : 0, earlier);
  const Real variance = sum_of_squares(w) / (rows.count() - 1);
  if (terms < 2) {
    Series<Real> level = y.lagged(1).on(rows);
    if (terms == 1) level = Sum(level).plus(-level[rows.span().begin]).series();
    return {w, purged(level, 0, earlier), variance};
  }
  // Forward orthogonal deviations of the residuals, against their partial sums. The residuals sum
  // to zero, so the later ones sum to minus the earlier ones.
  const Series<Real> sums = cumulated(w);
  const int last = rows.span().end - 1;
  double later = rows.count();
  const auto deviation = [&](int t) -> Real {
    return --later > 0 ? std::sqrt(later / (later + 1)) * (w[t] + 1 / later * sums[t]) : 0;
  };
  return {by_period(w, deviation),
          by_period(w, [&](int t) -> Real { return t < last ? sums[t] - w[t] : 0; }), variance};
}

class Breitung final : public Formula<Breitung> {
 public:
  Breitung(const Options& options, bool robust)
      : Formula(options, describe(robust)), robust_(robust) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Index units = panel.units(), held = robust_ ? panel.periods() : 0;
    const LagPlan plan(panel.coverage(), options());
    ByLane<Real, UnitFit> fits(panel);
    ByLane<Real> along(panel), squares(panel);
    Columns<Real> u(held, units), v(held, units);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Index i = unit.index;
      const int terms = options().terms_of(i);
      const Series<Real> y = with_changes(unit.series(0, terms == 0));
      Real lags = plan.lags[i];
      if (context.detailed || options().selects_lags()) {
        Adf<Real> adf(y, terms, plan.lags[i]);
        const Orders<Real> orders = adf.add_level().complete().choose(options());
        if (context.detailed) adf.estimate(orders);  // names a unit that cannot be tested
        lags = orders.lags;
      }
      for (Index t = 0; t < held; ++t) u[i][t] = v[i][t] = 0;
      for_each_value(lags, [&](int p, const Real& mask) {
        const Unbiased<Real> own = breitung_transform(y, terms, p);
        along.store(i, dot(own.u, own.v) / own.variance, 1, mask);
        squares.store(i, sum_of_squares(own.v) / own.variance, 1, mask);
        fits.set(i, [&](Lane) { return UnitFit{0, 0, 0, 0, 0, own.u.rows.count(), p}; }, mask);
        if (robust_) add_to(u[i], own.u, mask * unit.relative_scale());
        if (robust_) add_to(v[i], own.v, mask * unit.relative_scale());
      });
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome;
      outcome.terms = Grid(units, 2);
      int rows = 0;
      for (Index i = 0; i < units; ++i) {
        outcome.terms(i, 0) = along[lane][i], outcome.terms(i, 1) = squares[lane][i];
        fits[lane][i].statistic = ratio_of(outcome.terms.row(i));
        rows = std::max(rows, fits[lane][i].rows);
      }
      const std::vector<double> sums = sum_terms(outcome.terms, 0, units);
      outcome.values = {robust_
                            ? robust_ratio(u.matrix(lane), v.matrix(lane), sums[0] / sums[1], rows)
                            : ratio_of(sums.data())};
      const std::vector<double>& t = outcome.unit_values = statistics_of(fits[lane]);
      if (!context.detailed) return outcome;
      report_fits(outcome, fits[lane]);
      outcome.units.emplace_back("pvalue",
                                 by_unit(units, [&](Index i) { return probability_of(t[i]); }));
      outcome.capped = plan.capped;
      return outcome;
    });
  }

  int panels_held() const override { return robust_ ? 2 : 0; }

  std::vector<double> combine(const double* sums, Index) const override { return {ratio_of(sums)}; }

 private:
  static double ratio_of(const double* sums) { return sums[0] / std::sqrt(sums[1]); }

  /// The sum of v' Omega v is the inner product of two Gram matrices, or the squared norm of v r'.
  static double robust_ratio(Matrix u, Matrix v, double slope, Index rows) {
    const double scale = v.cwiseAbs().maxCoeff();
    u /= scale;
    v /= scale;
    const double along = u.cwiseProduct(v).sum();
    const Matrix r = u - slope * v;
    const double spread = v.cols() <= v.rows()
                              ? gram(v).cwiseProduct(gram(r)).sum()
                              : cross(Matrix(v.transpose()), Matrix(r.transpose())).squaredNorm();
    return along / std::sqrt(spread / (rows - 1));
  }

  static Traits describe(bool robust) {
    Traits traits{make_key(std::string("breitung"), robust), {{"lambda"}}};
    traits.additive = !robust;
    traits.balanced_only = robust;
    traits.cost = robust ? 8 : 5;
    return traits;
  }

  bool robust_;
};

}  // namespace

StatisticPtr breitung(const Options& options, bool robust) {
  return std::make_shared<Breitung>(options, robust);
}

}  // namespace panelroots
