#include "unitroot/packed_units.hpp"

#include "packed/adf.hpp"
#include "packed/long_run.hpp"
#include "regression/long_run.hpp"

namespace panelroots {

namespace {

class PackedUnitTests final : public PackedStatistic {
 public:
  PackedUnitTests(const Variable& y, const Options& options, UnitTest test, UnitFinisher finisher)
      : options_(test == UnitTest::phillips_perron ? with_lags(options, {0}) : options),
        coverage_(*y.coverage),
        test_(test),
        finisher_(std::move(finisher)),
        adf_(y, options_),
        long_run_(finisher_.long_run || test == UnitTest::phillips_perron ? y.units() : 0) {}

  bool usable() const { return adf_.usable(); }

  void fit(PackedDraws& draws) override {
    draws.for_each_unit([&](UnitDraw& unit) {
      const PackedSeries y = unit.series(0, options_.terms_of(unit.index()) == 0);
      adf_.fit(unit, y);
      if (long_run_[0].empty()) return;
      long_run_.store(unit.index(),
                      finisher_.long_run ? finisher_.long_run(unit, y) : residual_long_run(unit),
                      y.scale * y.scale);
    });
  }

  Outcome finish(int lane, int thread) override {
    if (!copies_[thread]) copies_[thread] = finisher_.outcome;
    UnitResults results{{std::move(adf_.fits[lane])}, {}, std::move(long_run_[lane])};
    find_statistics(results, options_, test_);
    Outcome outcome = copies_[thread](results);
    outcome.unit_values = std::move(results.statistics);
    adf_.fits[lane] = std::move(results.adf.fits);
    long_run_[lane] = std::move(results.long_run);
    return outcome;
  }

 private:
  /// Of the regression that was last accumulated, which has no lags.
  Pack residual_long_run(UnitDraw& unit) const {
    const Rows rows{coverage_.runs(unit.index()), 1};
    const int count = unit.regression.rows();
    unit.draws().lose(not_positive(unit.regression.fit(-1, true).sound));
    unit.regression.residuals(unit.spare(0));
    const LongRun& spec = options_.long_run;
    const double lags = fixed_lags(spec, rule_of_thumb_lags(count));
    return 1.0 / count * long_run_sum(unit, 0, rows, spec.kernel, lags);
  }

  const Options options_;
  const Coverage& coverage_;
  UnitTest test_;
  UnitFinisher finisher_;
  std::array<decltype(UnitFinisher::outcome), kPack> copies_;
  PackedAdf adf_;
  ByLane<double> long_run_;
};

}  // namespace

std::unique_ptr<PackedStatistic> packed_unit_tests(const Variable& y, const Options& options,
                                                   UnitTest test, UnitFinisher finisher) {
  if (test != UnitTest::adf && test != UnitTest::phillips_perron) return nullptr;
  if ((finisher.long_run || test != UnitTest::adf) && !fixed_bandwidth(options.long_run))
    return nullptr;
  auto tests = std::make_unique<PackedUnitTests>(y, options, test, std::move(finisher));
  return tests->usable() ? std::move(tests) : nullptr;
}

}  // namespace panelroots
