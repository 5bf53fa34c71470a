// PANICCA: Reese and Westerlund (2016). PANIC, with cross-section averages for its factors.
#include <numeric>

#include "linalg/basis.hpp"
#include "panel/demeaned.hpp"
#include "regression/series.hpp"
#include "unitroot/idiosyncratic.hpp"

namespace panelroots {

namespace {

class Panicca final : public Formula<Panicca> {
 public:
  explicit Panicca(const Options& options)
      : Formula(options, describe()), trending_(common_trend(options) == Trend::linear) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Index periods = panel.periods() - 1, count = static_cast<Index>(panel.sample.size());
    if (periods < count + 6) {
      throw DataError(Cause::too_short,
                      "is too short: this test needs " + std::to_string(count + 7) + " periods");
    }
    if (context.detailed) require_average(panel.sample.y.values);
    Columns<Real> averages(periods, count), e(periods, panel.units());
    for (Index v = 0; v < count; ++v) {
      const double share = 1.0 / panel.coverage(v).units();
      const std::vector<Real> mean = panel.sum_units(
          periods,
          [&](Unit<Real>& unit, Real* sums) {
            add_to(sums, scaled_changes(unit, v, trending_), share);
          },
          v);
      std::copy(mean.begin(), mean.end(), averages[v]);
    }
    Matrix common = context.observed ? Matrix() : averages.matrix();
    const std::vector<Index> kept = context.observed
                                        ? state_of<std::vector<Index>>(*context.observed)
                                        : distinct_averages(panel, common);
    const std::vector<Real> squares = panel.sum_units(2, [&](Unit<Real>& unit, Real* sums) {
      SeriesList<Real> factors;
      for (const Index v : kept) factors.push_back(averages.of(unit, v));
      const Series<Real> changes = scaled_changes(unit, 0, trending_).on(e.of(unit).rows);
      e.store(unit.index, purged(changes, 0, factors));
      const Real left = sum_of_squares(e.of(unit)), all = sum_of_squares(changes);
      unit.require(left - 1e-24 * all, [] {
        return UnitFault{Cause::no_variation, "moves exactly with the cross-section averages"};
      });
      sums[0] += left, sums[1] += all;
    });
    Idiosyncratic<Real> rest(panel, e, options(), context.detailed);
    finish_lanes(panel, context, [&](Lane lane) {
      for (UnitFit& fit : rest.tests.fits[lane])  // the paper's variance is over the rows
        fit.statistic *= std::sqrt(1.0 * fit.rows / (fit.rows - fit.coefficients));
      Outcome outcome;
      outcome.values = rest.pooled(lane);
      outcome.unit_values = statistics_of(rest.tests.fits[lane]);
      if (!context.detailed) return outcome;

      rest.tests.report(outcome, lane, trending_ ? UnitTest::bridge : UnitTest::adf, true);
      const Matrix paths = cumulated(common);
      outcome.tables = {{"factors", to_grid(paths)},
                        {"idiosyncratic", to_grid(e.matrix() * panel.largest_scale(0))}};
      outcome.details = {{"factor_share", 1 - lane(squares[0] / squares[1])}};
      outcome.state = kept;
      report_factor_tests(outcome, paths, options(), context);
      return outcome;
    });
  }

  int panels_held() const override { return 1; }

  NullModel null_model(const Outcome&) const override {
    NullModel model;
    model.factors = 1;
    model.averages_x = true;
    return model;
  }

 private:
  /// Puts the averages in the data's units, and lists those that add to the ones before them. The
  /// mean of a demeaned x is rounding error, and is set to zero.
  template <class Real>
  static std::vector<Index> distinct_averages(const Panel<Real>& panel, Matrix& averages) {
    std::vector<int> rows(averages.rows());
    std::iota(rows.begin(), rows.end(), 0);
    Basis basis(rows, 0, averages.cols());
    std::vector<Index> kept;
    for (Index v = 0; v < averages.cols(); ++v) {
      const PanelView& values = panel.sample.variable(v).values;
      const double rounding = 1e-14 * to_matrix(values).cwiseAbs().maxCoeff();
      averages.col(v) *= panel.largest_scale(v);
      if (averages.col(v).cwiseAbs().maxCoeff() <= rounding || (v > 0 && is_demeaned(values)))
        averages.col(v).setZero();
      if (basis.add(averages.col(v), rounding)) kept.push_back(v);
    }
    return kept;
  }

  static Traits describe() {
    Traits traits{"panicca", {{"pa"}, {"pb"}, {"pmsb"}}, 1};
    traits.balanced_only = traits.pools_scales = true;
    traits.cost = 15;
    return traits;
  }

  bool trending_;
};

}  // namespace

StatisticPtr panicca(const Options& options) { return std::make_shared<Panicca>(options); }

}  // namespace panelroots
