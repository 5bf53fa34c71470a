// PANICCA: Reese and Westerlund (2016). PANIC, with cross-section averages for its factors.
#include <numeric>

#include "linalg/basis.hpp"
#include "panel/demeaned.hpp"
#include "regression/factors.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"
#include "unitroot/idiosyncratic.hpp"

namespace panelroots {

namespace {

class Panicca final : public Statistic {
 public:
  explicit Panicca(const Options& options)
      : Statistic(options, describe()), trending_(common_trend(options) == Trend::linear) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Index periods = sample.y.periods(), count = static_cast<Index>(sample.size());
    if (periods < count + 7) {
      throw DataError(Cause::too_short,
                      "is too short: this test needs " + std::to_string(count + 7) + " periods");
    }
    if (context.detailed) require_average(sample.y.values);
    Matrix changes = panel_differences(to_matrix(sample.y.values), trending_);
    const double scale = changes.cwiseAbs().maxCoeff();
    changes /= scale;
    Matrix averages(periods - 1, count);
    const Matrix rest = average_changes(sample, averages).purged(changes);
    for_each_unit(rest.cols(), periods, context.execution, [&](Index i) {
      if (sum_of_squares(rest.col(i)) > 1e-24 * sum_of_squares(changes.col(i))) return;
      throw UnitFault{Cause::no_variation, "moves exactly with the cross-section averages"};
    });
    const Matrix e = cumulated(rest);
    const Options plain = without_trend(options());
    UnitResults results = test_units(balanced_variable(e), plain, UnitTest::adf, context);
    for (Index i = 0; i < e.cols(); ++i) results.statistics[i] = t_ratio(results.adf.fits[i], true);
    Outcome outcome;
    outcome.values = pooled_idiosyncratic(e, options(), context.execution);
    outcome.unit_values = results.statistics;
    if (!context.detailed) return outcome;

    report_unit_tests(outcome, results, plain, trending_ ? UnitTest::bridge : UnitTest::adf, true);
    const Matrix common = cumulated(averages);
    outcome.tables = {{"factors", to_grid(common)}, {"idiosyncratic", to_grid(e * scale)}};
    outcome.details = {{"factor_share", 1 - rest.squaredNorm() / changes.squaredNorm()}};
    report_factor_tests(outcome, common, options(), context);
    return outcome;
  }

  NullModel null_model(const Outcome&) const override {
    NullModel model;
    model.factors = 1;
    model.averages_x = true;
    return model;
  }

 private:
  /// Fills a column for each variable, and returns their span. The mean of a demeaned x is
  /// rounding error, and is set to zero.
  Basis average_changes(const Sample& sample, Matrix& averages) const {
    std::vector<int> rows(averages.rows());
    std::iota(rows.begin(), rows.end(), 0);
    Basis basis(rows, 0, averages.cols());
    for (Index v = 0; v < averages.cols(); ++v) {
      const Matrix levels = to_matrix(sample.variable(v).values);
      const double rounding = 1e-14 * levels.cwiseAbs().maxCoeff();
      averages.col(v) = panel_differences(levels, trending_).rowwise().mean();
      if (averages.col(v).cwiseAbs().maxCoeff() <= rounding ||
          (v > 0 && is_demeaned(sample.variable(v).values)))
        averages.col(v).setZero();
      basis.add(averages.col(v), rounding);
    }
    return basis;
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
