// Kwiatkowski, Phillips, Schmidt and Shin (1992), on one series. The null is stationarity.
#include "distributions/inversion.hpp"
#include "distributions/kpss_limit.hpp"
#include "panelroots/unitroot.hpp"
#include "unitroot/kpss_mean.hpp"

namespace panelroots {

namespace {

class Kpss final : public Formula<Kpss, KpssMean> {
 public:
  explicit Kpss(const Options& options) : Formula(options, describe(), true) {
    if (options.trend_of(0) == Trend::none)
      throw OptionError("trend", "must include a constant for kpss");
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    if (panel.units() > 1) throw DataError(Cause::not_one_series, "must be a single series");
    ByLane<Real, Measured> measured(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      measure<Real>(unit, detrended(unit.series(0), options().terms_of(0)), 0, 0, measured);
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome = pool(panel.coverage(), measured[lane], context.detailed,
                             [&](Index) { return kpss_moments(sloped()); });
      outcome.values = outcome.unit_statistics;
      if (context.detailed) {
        outcome.details = {{"bandwidth", measured[lane][0].bandwidth},
                           {"nobs", panel.coverage().count(0)}};
      }
      return outcome;
    });
  }

  Distribution distribution(std::size_t, const Outcome&) const override {
    const auto pvalue = [line = sloped()](double x) { return kpss_limit_sf(x, line); };
    return {pvalue, [pvalue](double level) { return invert_pvalue(pvalue, level, 0, 10); }};
  }

 private:
  bool sloped() const { return options().trend_of(0) == Trend::linear; }
  double standard_bandwidth(int length) const override { return default_fixed_lags(length); }

  static Traits describe() {
    Traits traits{"kpss", {{"kpss", Tail::upper}}};
    traits.min_units = 1;
    traits.cost = 2;
    return traits;
  }
};

}  // namespace

StatisticPtr kpss(const Options& options) { return std::make_shared<Kpss>(options); }

}  // namespace panelroots
