#include "unitroot/cips_programs.hpp"

#include "distributions/published.hpp"
#include "panel/key.hpp"
#include "panel/trends.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

constexpr std::array<double, 3> kTabulatedLevels = {0.01, 0.05, 0.10};

/// Linear through three points, and constant outside them.
double through(const std::array<double, 3>& x, const std::array<double, 3>& y, double at) {
  at = std::clamp(at, x[0], x[2]);
  const int k = at > x[1];
  return y[k] + (y[k + 1] - y[k]) * (at - x[k]) / (x[k + 1] - x[k]);
}

class MeanAdf final : public Formula<MeanAdf> {
 public:
  MeanAdf(const Options& options, bool truncate)
      : Formula(options, describe(options, truncate)),
        plain_(options),
        trend_(common_trend(options)),
        truncate_(truncate) {
    plain_.compat = Compat::none;  // cipstest's t-ratios are the usual ones
    // It takes the period means out of the trend too, and so loses it.
    if (traits().has_formula && options.demean && trend_ == Trend::linear)
      plain_.trend = {Trend::constant};
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const UnitTests<Real> tests(panel, plain_, UnitTest::adf, context.detailed);
    finish_lanes(panel, context, [&](Lane lane) {
      if (context.units_only) return tests.probits(lane);
      Outcome outcome;
      const std::vector<double>& t = outcome.unit_values = statistics_of(tests.fits[lane]);
      outcome.values = {mean_of(
          by_unit(t.size(), [&](Index i) { return truncate_ ? truncated(t[i], trend_) : t[i]; }))};
      if (!context.detailed) return outcome;
      tests.report(outcome, lane);
      outcome.state = cipstest_distribution(trend_, panel.coverage(), tests.fits[lane][0].lags);
      return outcome;
    });
  }

  Distribution distribution(std::size_t, const Outcome& observed) const override {
    return state_of<Distribution>(observed);
  }

 private:
  static Traits describe(const Options& options, bool truncate) {
    Traits traits{make_key(std::string("mean adf"), truncate), {{"t_bar"}}};
    traits.has_formula = conventions_of(options.compat).cips == Conventions::Cips::cipstest;
    traits.calibration = Traits::Calibration::probits;
    return traits;
  }

  Options plain_;
  Trend trend_;
  bool truncate_;
};

}  // namespace

Distribution cipstest_distribution(Trend trend, const Coverage& coverage, int lags) {
  const double rows = periods_with_any(units_by_period(coverage, lags + 1))->count(0);
  const auto values = published_cips_critical_values(trend, 1.0 * coverage.units(), rows, true);
  return {[=](double cips) { return through(values, kTabulatedLevels, cips); },
          [=](double level) { return through(kTabulatedLevels, values, level); }};
}

Moments pescadf_moments(Trend trend, const Coverage& coverage) {
  const double units = static_cast<double>(coverage.units());
  Moments mean{0, 0};
  for (Index i = 0; i < coverage.units(); ++i) {
    const Moments own = published_cadf_moments(trend, units, coverage.count(i));
    mean.mean += own.mean / units, mean.variance += own.variance / (units * units);
  }
  return mean;
}

/// Its critical values, which it prints for balanced panels, are not those of its p-value.
Distribution pescadf_distribution(Trend trend, const Coverage& coverage) {
  const Moments null = pescadf_moments(trend, coverage);
  const double deviation = std::sqrt(null.variance);
  const auto values =
      published_cips_critical_values(trend, 1.0 * coverage.units(), coverage.longest(), false);
  return {[=](double cips) { return probability_of((cips - null.mean) / deviation); },
          [=](double level) {
            const bool tabulated = level >= kTabulatedLevels[0] && level <= kTabulatedLevels[2];
            return tabulated ? through(kTabulatedLevels, values, level)
                             : null.mean + deviation * normal_quantile(level);
          }};
}

StatisticPtr mean_adf(const Options& options, bool truncate) {
  return std::make_shared<MeanAdf>(options, truncate);
}

}  // namespace panelroots
