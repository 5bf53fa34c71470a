// Levin, Lin and Chu (2002): the adjusted t-ratio of a pooled ADF regression.
#include <algorithm>

#include "distributions/published.hpp"
#include "packed/long_run.hpp"
#include "panel/trends.hpp"
#include "regression/long_run.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/packed_units.hpp"

namespace panelroots {

namespace {

class Llc final : public Statistic, public Packable {
 public:
  explicit Llc(const Options& options) : Statistic(options, describe()) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    UnitResults results = test_units(sample.y, options(), UnitTest::adf, context);
    if (context.units_only) return unit_probits(results, options(), UnitTest::adf);
    const Index units = sample.y.units();
    std::vector<double> bandwidths(units);
    results.long_run.resize(units);
    for_each_unit(units, sample.y.periods(), context.execution, [&](Index i) {
      const Vector changes = detrended(differences(series_of(sample.y, i)), terms_of_changes(i));
      const LongRun& spec = options().long_run;
      bandwidths[i] = resolve_lags(changes, spec, standard_lags(sample.y.coverage->count(i)));
      if (spec.bandwidth == Bandwidth::newey_west || spec.bandwidth == Bandwidth::andrews) {
        const bool spectral = spec.kernel == Kernel::quadratic_spectral;
        bandwidths[i] =
            std::min<double>(bandwidths[i], observed_count(changes) - (spectral ? 1 : 2));
      }
      results.long_run[i] = long_run_variance(changes, spec.kernel, bandwidths[i]);
    });
    Outcome outcome = finish(results, *sample.y.coverage);
    if (context.detailed) {
      const std::vector<double> sums = sum_terms(outcome.terms, 0, units);
      report_unit_tests(outcome, results, options(), UnitTest::adf);
      outcome.units.emplace_back("bandwidth", std::move(bandwidths));
      const Pooled pooled(sums.data());
      outcome.details = {{"delta", pooled.slope},
                         {"unadjusted_t", pooled.slope / pooled.error},
                         {"variance", pooled.variance},
                         {"deviation_ratio", sums[kRatio] / units}};
    }
    outcome.unit_values = std::move(results.statistics);
    return outcome;
  }

  std::unique_ptr<PackedStatistic> packed(const Sample& design) const override {
    const Coverage& coverage = *design.y.coverage;
    const auto long_run = [this, &coverage](UnitDraw& unit, const PackedSeries& y) {
      const Index i = unit.index();
      const Rows rows{coverage.runs(i), 1};
      const LongRun& spec = options().long_run;
      detrend(unit, y.changes, rows, terms_of_changes(i), unit.spare(0));
      const double lags = fixed_lags(spec, standard_lags(coverage.count(i)));
      return 1.0 / rows.count() * long_run_sum(unit, 0, rows, spec.kernel, lags);
    };
    return packed_unit_tests(
        design.y, options(), UnitTest::adf,
        {[this, &coverage](const UnitResults& results) { return finish(results, coverage); },
         long_run});
  }

  /// Equation 12.
  std::vector<double> combine(const double* sums, Index units) const override {
    const auto reading = conventions_.llc_adjustments;
    const double length = sums[reading == Conventions::Table::at_periods ? kLength : kRows] / units;
    double mean = 0, deviation = 0;
    for (Trend trend : kTrends) {
      const double share = sums[kTrendCounts + entry_of(trend)] / units;
      if (share == 0) continue;
      const LlcAdjustment adjustment = llc_adjustment(trend, length, reading);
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

  Outcome finish(const UnitResults& results, const Coverage& coverage) const {
    const Index units = coverage.units();
    Outcome outcome;
    outcome.terms = Grid(units, kTerms);
    for (Index i = 0; i < units; ++i) {
      const UnitFit& fit = results.adf.fits[i];
      const double precision = fit.rows / fit.rss;
      double* terms = outcome.terms.row(i);
      terms[kLevel] = fit.level_ss * precision;
      terms[kCross] = fit.slope * terms[kLevel];
      terms[kChange] = fit.rows + fit.slope * terms[kCross];
      terms[kRows] = fit.rows;
      terms[kLength] = coverage.count(i);
      terms[kRatio] = std::sqrt(results.long_run[i] * precision);
      terms[kTrendCounts + entry_of(options().trend_of(i))] = 1;
    }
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
