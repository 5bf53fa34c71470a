// Hadri (2000): the mean of the units' KPSS statistics. The null is stationarity.
#include "panel/conventions.hpp"
#include "panel/key.hpp"
#include "panelroots/unitroot.hpp"
#include "statistic/unit_table.hpp"
#include "unitroot/kpss_mean.hpp"

namespace panelroots {

namespace {

class Hadri final : public Formula<Hadri, KpssMean> {
 public:
  Hadri(const Options& options, bool heteroskedastic)
      : Formula(options, describe(heteroskedastic), heteroskedastic) {
    for (Trend trend : options.trend) {
      if (trend == Trend::none) throw OptionError("trend", "must include a constant for hadri");
    }
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const bool over_rows = conventions_of(options().compat).variance_over_rows;
    ByLane<Real, Measured> measured(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const int terms = options().terms_of(unit.index);
      measure<Real>(unit, detrended(unit.series(0), terms), over_rows ? 0 : terms, 0, measured);
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome = pool(panel.coverage(), measured[lane], context.detailed, [&](Index i) {
        return kpss_moments(options().trend_of(i) == Trend::linear);
      });
      if (context.detailed)
        outcome.details.resize(1);  // its null moments are the paper's constants
      return outcome;
    });
  }

 private:
  static Traits describe(bool heteroskedastic) {
    Traits traits{make_key(std::string("hadri"), heteroskedastic)};
    traits.additive = true;
    traits.calibration = Traits::Calibration::reported;
    traits.cost = 2;
    return traits;
  }
};

}  // namespace

StatisticPtr hadri(const Options& options, bool heteroskedastic) {
  return std::make_shared<Hadri>(options, heteroskedastic);
}

}  // namespace panelroots
