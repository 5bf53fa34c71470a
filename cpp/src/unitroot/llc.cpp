// Levin, Lin and Chu (2002): the adjusted t-ratio of a pooled ADF regression.
#include <algorithm>

#include "distributions/published.hpp"
#include "panel/conventions.hpp"
#include "panel/trends.hpp"
#include "regression/long_run.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

class Llc final : public Formula<Llc> {
 public:
  explicit Llc(const Options& options) : Formula(options, describe()) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const LongRun& spec = options().long_run;
    UnitTests<Real> tests(panel, panel.coverage(), options(), UnitTest::adf, context.detailed);
    ByLane<Real> long_run(panel), bandwidths(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Series<Real> y = tests.series_of(unit);
      tests.run(unit, y);
      if (context.units_only) return;
      const Series<Real> changes = detrended(differences(y), terms_of_changes(unit.index));
      Real lags = resolve_lags<Real>({changes}, spec, standard_lags(y.rows.count()));
      if (spec.bandwidth == Bandwidth::newey_west || spec.bandwidth == Bandwidth::andrews)
        lags = lesser(lags,
                      changes.rows.count() - (spec.kernel == Kernel::quadratic_spectral ? 1 : 2));
      long_run.store(unit.index, long_run_variance(changes, spec.kernel, lags),
                     unit.scale() * unit.scale());
      bandwidths.store(unit.index, lags);
    });
    finish_lanes(panel, context, [&](Lane lane) {
      if (context.units_only) return tests.probits(lane);
      Outcome outcome = finish(tests.fits[lane], long_run[lane], panel.coverage());
      if (!context.detailed) return outcome;
      const std::vector<double> sums = sum_terms(outcome.terms, 0, panel.units());
      tests.report(outcome, lane);
      outcome.units.emplace_back("bandwidth", bandwidths[lane]);
      const Pooled pooled(sums.data());
      outcome.details = {{"delta", pooled.slope},
                         {"unadjusted_t", pooled.slope / pooled.error},
                         {"variance", pooled.variance},
                         {"deviation_ratio", sums[kRatio] / panel.units()}};
      return outcome;
    });
  }

  /// Equation 12.
  std::vector<double> combine(const double* sums, Index units) const override {
    const auto reading = conventions_.llc_adjustments;
    const double length = sums[reading == Conventions::Table::at_periods ? kLength : kRows] / units;
    double mean = 0, deviation = 0;
    for (Trend trend : kTrends) {
      const double share = sums[kTrendCounts + entry_of(trend)] / units;
      if (share == 0) continue;
      const LlcAdjustment adjustment = llc_adjustment(trend, length, conventions_);
      mean += share * adjustment.mean;
      deviation += share * adjustment.deviation;
    }
    const Pooled pooled(sums);
    const double bias = sums[kRows] * sums[kRatio] / units * pooled.error / pooled.variance * mean;
    return {(pooled.slope / pooled.error - bias) / deviation};
  }

 private:
  enum {
    kLevel,
    kCross,
    kChange,
    kRows,
    kLength,
    kRatio,
    kTrendCounts,
    kTerms = kTrendCounts + kTrendKinds
  };

  /// Equations 9 to 11.
  struct Pooled {
    explicit Pooled(const double* sums)
        : slope(sums[kCross] / sums[kLevel]),
          variance(std::max(sums[kChange] - slope * sums[kCross], sums[kRows]) / sums[kRows]),
          error(std::sqrt(variance / sums[kLevel])) {}
    double slope, variance, error;
  };

  /// The paper's text removes every deterministic term from dy, but its Table 2 fits only if one
  /// term fewer is removed; together they reject most true nulls.
  int terms_of_changes(Index unit) const {
    const int columns = options().terms_of(unit);
    return conventions_.llc_follows_text ? columns : std::max(0, columns - 1);
  }

  double standard_lags(int length) const {
    const double rule = 3.21 * std::cbrt(length);
    return conventions_.llc_floors_bandwidth ? std::floor(rule) : std::round(rule);
  }

  Outcome finish(const std::vector<UnitFit>& fits, const std::vector<double>& long_run,
                 const Coverage& coverage) const {
    const Index units = coverage.units();
    Outcome outcome;
    outcome.terms = Grid(units, kTerms);
    for (Index i = 0; i < units; ++i) {
      const UnitFit& fit = fits[i];
      const double precision = fit.rows / fit.rss;
      double* terms = outcome.terms.row(i);
      terms[kLevel] = fit.level_ss * precision;
      terms[kCross] = fit.slope * terms[kLevel];
      terms[kChange] = fit.rows + fit.slope * terms[kCross];
      terms[kRows] = fit.rows;
      terms[kLength] = coverage.count(i);
      terms[kRatio] = std::sqrt(long_run[i] * precision);
      terms[kTrendCounts + entry_of(options().trend_of(i))] = 1;
    }
    outcome.unit_values = statistics_of(fits);
    outcome.values = combine(sum_terms(outcome.terms, 0, units).data(), units);
    return outcome;
  }

  static Traits describe() {
    Traits traits{"llc", {{"adjusted_t"}}};
    traits.additive = true;
    traits.calibration = Traits::Calibration::probits;
    traits.cost = 2;
    return traits;
  }

  const Conventions& conventions_ = conventions_of(options().compat);
};

}  // namespace

StatisticPtr llc(const Options& options) { return std::make_shared<Llc>(options); }

}  // namespace panelroots
