// Smith, Leybourne, Kim and Newbold (2004): means of the ADF, Max and weighted symmetric t-ratios.
#include "panel/conventions.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

/// Pantula, Gonzalez-Farias and Fuller (1994): the forward and the backward autoregression are
/// fitted together, with weights that rise through each unbroken run and add to 1.
template <class Real>
Fit<Real> weighted_symmetric(const Series<Real>& y, int lags) {
  Workspace<Real>& space = *y.space;
  const int order = lags + 1, rows = y.rows.needing(order).count();
  double* const weights = space.template take<double>(rows);
  int r = 0;
  y.rows.needing(order).for_each([&](int from, int to) {
    const double ramp = std::max(to - from - order + 2, 2);
    for (int t = from; t < to; ++t) weights[r++] = std::sqrt(std::min((t - from + 1) / ramp, 1.0));
  });
  // The forward rows, each followed by a backward one. Column -1 is the level.
  const auto column = [&](int lag) {
    Real *const values = space.take(2 * rows), *out = values;
    const double* weight = weights;
    y.rows.needing(order).for_each([&](int from, int to) {
      for (int t = from, back = to - 1 - order; t < to; ++t, --back) {
        const Real w = *weight++;
        *out++ = w * (lag < 0 ? y[t - 1] : y.changes[t - lag]);
        *out++ = w * (lag < 0 ? y[back + 1] : -y.changes[back + lag + 1]);
      }
    });
    return Series<Real>{values, rows_between(space, {0, 2 * rows}), &space};
  };
  Regression<Real> regression(space, 0, rows_between(space, {0, 2 * rows}));
  for (int lag = 1; lag <= lags; ++lag) regression.add(column(lag));
  regression.add(column(-1)).add(column(0)).sum_products();
  Fit<Real> fit = regression.fit(lags);
  fit.rows = rows - 1;  // the paper's divisor
  return fit;
}

template <class Real>
Series<Real> reversed(const Series<Real>& y) {
  const int periods = static_cast<int>(y.space->periods);
  Run* const runs = y.space->template take<Run>(y.rows.runs.size());
  Run* run = runs + y.rows.runs.size();
  for (const Run& own : y.rows.runs) *--run = {periods - own.end, periods - own.begin};
  const Series<Real> like = y.on({{runs, runs + y.rows.runs.size()}});
  Series<Real> result = by_period(like, [&](int t) { return y[periods - 1 - t]; });
  result.changes = by_period(like.on(like.rows.needing(1)), [&](int t) {
                     return -y.changes[periods - t];
                   }).values;
  return result;
}

class Smith final : public Formula<Smith> {
 public:
  explicit Smith(const Options& options) : Formula(options, describe()) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    UnitTests<Real> tests(panel, panel.coverage(), options(), UnitTest::adf, context.detailed);
    ByLane<Real> larger(panel), symmetric(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const int terms = options().terms_of(unit.index);
      const Series<Real> y = with_changes(tests.series_of(unit));
      const Fit<Real> forward = tests.run(unit, y);
      Real t = forward.t_ratio(conventions_of(options().compat).variance_over_rows);
      // An explosive unit decays exactly in reverse, and its forward t-ratio is the larger anyway.
      if (smallest(t) <= 100) {
        Adf<Real> backward(reversed(y), terms, static_cast<int>(largest(forward.lags)));
        t = greater(t, backward.add_level().complete().estimate({forward.lags}).t_ratio());
      }
      larger.store(unit.index, t);
      const Series<Real> e = with_changes(detrended(y, terms));
      for_each_value(forward.lags, [&](int lags, const Real& mask) {
        const typename Workspace<Real>::Scope scope(unit);
        const Fit<Real> fit = weighted_symmetric(e, lags);
        unit.require(if_above(mask, 0, fit.rank - lags, 1), [] { return collinear_regressors(); });
        symmetric.store(unit.index, fit.t_ratio(true), 1, mask);
      });
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome;
      outcome.unit_values = statistics_of(tests.fits[lane]);
      outcome.values = {mean_of(outcome.unit_values), mean_of(larger[lane]),
                        mean_of(symmetric[lane])};
      if (!context.detailed) return outcome;
      tests.report(outcome, lane);
      outcome.units.insert(outcome.units.end(), {{"max", larger[lane]}, {"ws", symmetric[lane]}});
      return outcome;
    });
  }

 private:
  static Traits describe() {
    Traits traits{"smith", {{"t_bar"}, {"max"}, {"ws"}}};
    traits.has_formula = false;
    traits.cost = 8;
    return traits;
  }
};

}  // namespace

StatisticPtr smith_bootstrap(const Options& options) { return std::make_shared<Smith>(options); }

}  // namespace panelroots
