// What the tests on estimated factors share.
#pragma once

#include "regression/factors.hpp"
#include "regression/long_run.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

/// The pooled AR(1) of a balanced panel, with no intercept.
template <class Real>
struct PooledAutoregression {
  PooledAutoregression(Panel<Real>& panel, const Columns<Real>& levels) {
    const std::vector<Real> sums = panel.sum_units(2, [&](Unit<Real>& unit, Real* out) {
      const Series<Real> y = levels.of(unit), changes = differences(y);
      out[0] += sum_of_squares(y.lagged(1).on(changes.rows)), out[1] += dot(changes, y.lagged(1));
    });
    lagged_ss = sums[0], cross = sums[1];
  }

  /// Entry t is that of period t + 1.
  Series<Real> residuals(const Series<Real>& y) const {
    const Series<Real> before = y.on(y.rows.needing(0, 1));
    return Sum(differences(y).lagged(-1).on(before.rows)).plus(before, -cross / lagged_ss).series();
  }

  Real lagged_ss;  ///< sum of y(-1)^2
  Real cross;      ///< sum of y(-1) dy
};

/// The short-run and long-run variances of each unit's errors.
template <class Real>
struct ErrorVariances {
  explicit ErrorVariances(const Panel<Real>& panel) : short_run(panel), long_run(panel) {}

  void measure(Index unit, const Series<Real>& errors, const LongRun& spec) {
    short_run.store(unit, sum_of_squares(errors), 1.0 / errors.rows.count());
    long_run.store(unit, prewhitened_variance(errors, spec));
  }

  /// The means over units of sigma^2, of omega^2, and of omega^4, which is phi^4.
  std::array<double, 3> means(Lane lane) const {
    const Eigen::Map<const Vector> omega(long_run[lane].data(), long_run[lane].size());
    return {mean_of(short_run[lane]), omega.mean(), omega.squaredNorm() / omega.size()};
  }

  ByLane<Real> short_run, long_run;
};

/// The number of factors is chosen on the user's data and then held: replications contain that
/// many common random walks, and remove that many.
class FactorTest : public LaneStatistic {
 public:
  FactorTest(const Options& options, const Factors& factors, std::string key,
             std::vector<Row> rows);

  NullModel null_model(const Outcome& observed) const override;
  int panels_held() const override { return 2; }

 protected:
  struct Removed {
    int count;
    bool at_limit;    ///< a criterion chose the most that it could
    Matrix loadings;  ///< the data's, from which those of replications are sought

    const Matrix* near() const { return loadings.size() > 0 ? &loadings : nullptr; }
  };
  Removed factors_of(const Sample& sample, const Context& context) const;
  /// Adds what was removed to an outcome on the user's data, given the loadings by unit.
  static void report_factors(Outcome& outcome, Removed removed, const Matrix& loadings);

  /// Moon and Perron's (2004) steps, on `levels` that it defactors in place.
  template <class Real>
  struct Defactored {
    Defactored(const FactorTest& test, Panel<Real>& panel, const Context& context,
               Columns<Real>& levels)
        : removed(test.factors_of(panel.sample, context)),
          variances(panel),
          tests(panel, panel.coverage(), test.options(), UnitTest::adf, context.detailed) {
      const PooledAutoregression<Real> first(panel, levels);
      Columns<Real> errors(panel.periods() - 1, panel.units());
      panel.for_each_unit(
          [&](Unit<Real>& unit) { errors.store(unit.index, first.residuals(levels.of(unit))); });
      const Columns<Real> weights =
          principal_loadings(panel, errors, removed.count, removed.near());
      if (context.detailed) loadings = weights.matrix();
      defactor(panel, errors, weights), defactor(panel, levels, weights);
      panel.for_each_unit([&](Unit<Real>& unit) {
        variances.measure(unit.index, errors.of(unit), test.options().long_run);
        tests.run(unit, levels.of(unit));
      });
    }

    /// The units' own statistics are Dickey-Fuller tests of the defactored series.
    Outcome outcome(Lane lane, std::vector<double> values, bool detailed) const {
      Outcome result;
      result.values = std::move(values);
      result.unit_values = statistics_of(tests.fits[lane]);
      if (detailed) tests.report(result, lane), report_factors(result, removed, loadings);
      return result;
    }

    Removed removed;
    Matrix loadings;
    ErrorVariances<Real> variances;
    UnitTests<Real> tests;
  };

  bool trending() const { return trend_ == Trend::linear; }

 private:
  Factors factors_;
  Trend trend_;
};

}  // namespace panelroots
