// Dickey and Fuller (1979), and its relatives, on one series.
#include "panel/key.hpp"
#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

class SingleSeries final : public Formula<SingleSeries> {
 public:
  SingleSeries(const Options& options, UnitTest test)
      : Formula(options, describe(test)), test_(test) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const UnitTests<Real> tests(panel, options(), test_, context.detailed);
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome;
      if (context.detailed) {
        tests.report(outcome, lane);
        const UnitFit& fit = tests.fits[lane][0];
        outcome.state = Sized{fit.rows};
        outcome.details = {{"lags", fit.lags}, {"x_lags", 0},      {"x_leads", 0},
                           {"rho2", 1},        {"nobs", fit.rows}, {"root", 1 + fit.slope}};
      }
      outcome.unit_statistics = statistics_of(tests.fits[lane]);
      outcome.values = {mean_of(outcome.unit_statistics)};
      return outcome;
    });
  }

  Distribution distribution(std::size_t, const Outcome& observed) const override {
    if (observed.unit_statistics.size() > 1)
      throw DataError(Cause::not_one_series, "must be a single series");
    return curve_distribution(UnitCurves(options(), test_).of(0, state_of<Sized>(observed).rows));
  }

 private:
  struct Sized {
    int rows;
  };

  static Traits describe(UnitTest test) {
    Traits traits{make_key(std::string("single series"), test), {{"adf"}}};
    traits.min_units = 1;
    traits.balanced_only = test == UnitTest::bridge;
    return traits;
  }

  UnitTest test_;
};

}  // namespace

StatisticPtr single_series(const Options& options, UnitTest test) {
  return std::make_shared<SingleSeries>(options, test);
}

}  // namespace panelroots
