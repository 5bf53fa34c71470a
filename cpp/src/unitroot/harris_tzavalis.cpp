// Harris and Tzavalis (1999): the pooled AR(1) slope, with its exact moments for fixed T.
#include "panel/conventions.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

class HarrisTzavalis final : public Formula<HarrisTzavalis> {
 public:
  explicit HarrisTzavalis(const Options& options)
      : Formula(options, describe()), trend_(common_trend(options)) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const UnitTests<Real> tests(panel, with_lags(options(), {0}), UnitTest::adf, context.detailed);
    const int extra = conventions_of(options().compat).harris_tzavalis_counts_periods ? 1 : 0;
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome;
      outcome.terms = Grid(panel.units(), kTerms);
      for (Index i = 0; i < panel.units(); ++i) {
        const UnitFit& fit = tests.fits[lane][i];
        outcome.terms(i, kCross) = fit.slope * fit.level_ss;
        outcome.terms(i, kLevel) = fit.level_ss;
        outcome.terms(i, kLength) = fit.rows + extra;
      }
      const std::vector<double> sums = sum_terms(outcome.terms, 0, panel.units());
      outcome.values = combine(sums.data(), panel.units());
      outcome.unit_values = statistics_of(tests.fits[lane]);
      if (!context.detailed) return outcome;
      tests.report(outcome, lane);
      outcome.details = {{"rho", 1 + sums[kCross] / sums[kLevel]}};
      return outcome;
    });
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

  static Traits describe() {
    Traits traits{"harris-tzavalis", {{"z"}}};
    traits.additive = traits.balanced_only = traits.pools_scales = true;
    return traits;
  }

  Trend trend_;
};

}  // namespace

StatisticPtr harris_tzavalis(const Options& options) {
  return std::make_shared<HarrisTzavalis>(options);
}

}  // namespace panelroots
