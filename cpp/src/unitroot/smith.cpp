// Smith, Leybourne, Kim and Newbold (2004): means of the ADF, Max and weighted symmetric t-ratios.
#include <algorithm>

#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

/// Pantula, Gonzalez-Farias and Fuller (1994): the forward and the backward autoregression are
/// fitted together, with weights that rise through each unbroken run and add to 1.
double weighted_symmetric(const Variable& variable, Index unit, int terms, int lags) {
  const Vector y = detrended(series_of(variable, unit, terms > 0), terms);
  const int order = lags + 1;
  const Index rows = variable.coverage->count(unit, order);
  Matrix z(2 * rows, order + 1);
  Index r = 0;
  for (const Run& run : variable.coverage->runs(unit)) {
    const double ramp = std::max(run.end - run.begin - 2 * order + 2, 2);
    for (int t = run.begin + order; t < run.end; ++t) {
      const double weight = std::sqrt(std::min((t - run.begin + 1 - order) / ramp, 1.0));
      const auto fill = [&](int at, int back) {
        for (int j = 1; j <= lags; ++j)
          z(r, j - 1) = weight * (y[at + j * back] - y[at + (j + 1) * back]);
        z(r, lags) = weight * y[at + back];
        z(r++, order) = weight * (y[at] - y[at + back]);
      };
      fill(t, -1);
      fill(run.end - 1 - (t - run.begin), 1);
    }
  }
  const LeastSquares fit(z);
  if (fit.rank() < order)
    throw UnitFault{Cause::collinear, "varies too little: its regressors are collinear"};
  const double variance = fit.rss(order) / (rows - 1);
  return fit.coefficients(order)[lags] * std::sqrt(fit.purged_ss(lags, order) / variance);
}

class Smith final : public Statistic {
 public:
  explicit Smith(const Options& options) : Statistic(options, describe()) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Index units = sample.y.units(), periods = sample.y.periods();
    const UnitResults forward = test_units(sample.y, options(), UnitTest::adf, context);
    PanelView view = sample.y.values;
    view.data += (periods - 1) * view.period_stride;
    view.period_stride = -view.period_stride;
    const Variable reversed{
        view, sample.y.coverage->balanced() ? sample.y.coverage : std::make_shared<Coverage>(view)};
    // An explosive unit decays exactly in reverse, and its forward t-ratio is the larger anyway.
    const Options same_lags = with_lags(options(), lags_of(forward.adf.fits));
    std::vector<Index> capped;
    std::vector<UnitSpec> specs = plan_units(reversed, same_lags, true, capped);
    const auto explosive = [&](const UnitSpec& spec) {
      return forward.statistics[spec.unit] > 100;
    };
    specs.erase(std::remove_if(specs.begin(), specs.end(), explosive), specs.end());
    const AdfFits backward = fit_specs(reversed, specs, false, same_lags, {}, context.execution);
    std::vector<double> larger = forward.statistics;
    for (std::size_t s = 0; s < specs.size(); ++s) {
      larger[specs[s].unit] = std::max(larger[specs[s].unit], t_ratio(backward.fits[s]));
    }
    std::vector<double> symmetric(units);
    for_each_unit(units, periods, context.execution, [&](Index i) {
      symmetric[i] =
          weighted_symmetric(sample.y, i, options().terms_of(i), forward.adf.fits[i].lags);
    });
    Outcome outcome;
    outcome.values = {mean_of(forward.statistics), mean_of(larger), mean_of(symmetric)};
    outcome.unit_values = forward.statistics;
    if (context.detailed) {
      report_unit_tests(outcome, forward, options(), UnitTest::adf);
      outcome.units.insert(outcome.units.end(), {{"max", larger}, {"ws", symmetric}});
    }
    return outcome;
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
