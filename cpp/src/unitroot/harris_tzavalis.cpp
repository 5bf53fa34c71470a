// Harris and Tzavalis (1999): the pooled AR(1) slope, with its exact moments for fixed T.
#include "panel/conventions.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/packed_units.hpp"

namespace panelroots {

namespace {

class HarrisTzavalis final : public Statistic, public Packable {
 public:
  explicit HarrisTzavalis(const Options& options)
      : Statistic(options, describe()),
        trend_(common_trend(options)),
        plain_(with_lags(options, {0})) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    UnitResults results = test_units(sample.y, plain_, UnitTest::adf, context);
    Outcome outcome = finish(results, context.detailed);
    outcome.unit_values = std::move(results.statistics);
    return outcome;
  }

  std::unique_ptr<PackedStatistic> packed(const Sample& design) const override {
    return packed_unit_tests(design.y, plain_, UnitTest::adf, {[this](const UnitResults& results) {
                               return finish(results, false);
                             }});
  }

  std::vector<double> combine(const double* sums, Index units) const override {
    const double t = sums[kLength] / units;
    double bias = 0, variance = 2 / (t * (t - 1));
    if (trend_ == Trend::constant) {
      bias = -3 / (t + 1);
      variance = 3 * (17 * t * t - 20 * t + 17) / (5 * (t - 1) * std::pow(t + 1, 3));
    } else if (trend_ == Trend::linear) {
      bias = -7.5 / (t + 2);
      variance = 15 * (193 * t * t - 728 * t + 1147) / (112 * std::pow(t + 2, 3) * (t - 2));
    }
    return {(sums[kCross] / sums[kLevel] - bias) * std::sqrt(units / variance)};
  }

 private:
  enum { kCross, kLevel, kLength, kTerms };

  Outcome finish(const UnitResults& results, bool detailed) const {
    const Index units = static_cast<Index>(results.statistics.size());
    const int extra = conventions_of(options().compat).harris_tzavalis_counts_periods ? 1 : 0;
    Outcome outcome;
    outcome.terms = Grid(units, kTerms);
    for (Index i = 0; i < units; ++i) {
      const UnitFit& fit = results.adf.fits[i];
      outcome.terms(i, kCross) = fit.slope * fit.level_ss;
      outcome.terms(i, kLevel) = fit.level_ss;
      outcome.terms(i, kLength) = fit.rows + extra;
    }
    const std::vector<double> sums = sum_terms(outcome.terms, 0, units);
    outcome.values = combine(sums.data(), units);
    if (detailed) {
      report_unit_tests(outcome, results, plain_, UnitTest::adf);
      outcome.details = {{"rho", 1 + sums[kCross] / sums[kLevel]}};
    }
    return outcome;
  }

  static Traits describe() {
    Traits traits{"harris-tzavalis", {{"z"}}};
    traits.additive = traits.balanced_only = traits.pools_scales = true;
    return traits;
  }

  Trend trend_;
  Options plain_;
};

}  // namespace

StatisticPtr harris_tzavalis(const Options& options) {
  return std::make_shared<HarrisTzavalis>(options);
}

}  // namespace panelroots
