// Dickey and Fuller (1979), and its relatives, on one series.
#include "panel/key.hpp"
#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/packed_units.hpp"

namespace panelroots {

namespace {

class SingleSeries final : public Statistic, public Packable {
 public:
  SingleSeries(const Options& options, UnitTest test)
      : Statistic(options, describe(test)), test_(test) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    UnitResults results = test_units(sample.y, options(), test_, context);
    Outcome outcome;
    outcome.values = {mean_of(results.statistics)};
    outcome.state = Sized{results.adf.fits[0].rows};
    if (context.detailed) {
      report_unit_tests(outcome, results, options(), test_);
      const UnitFit& fit = results.adf.fits[0];
      outcome.details = {{"lags", fit.lags}, {"x_lags", 0},      {"x_leads", 0},
                         {"rho2", 1},        {"nobs", fit.rows}, {"root", 1 + fit.slope}};
    }
    outcome.unit_statistics = std::move(results.statistics);
    return outcome;
  }

  std::unique_ptr<PackedStatistic> packed(const Sample& design) const override {
    return packed_unit_tests(design.y, options(), test_, {[](const UnitResults& results) {
                               return Outcome{
                                   {mean_of(results.statistics)}, {}, results.statistics};
                             }});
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
