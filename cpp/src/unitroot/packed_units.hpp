// test_units for replications in packs.
#pragma once

#include "packed/statistic.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

struct UnitFinisher {
  /// The outcome but for its unit_values. Each thread has a copy, which may remember things.
  std::function<Outcome(const UnitResults&)> outcome;
  /// If set, gives UnitResults::long_run, in units of the series' scale.
  std::function<Pack(UnitDraw&, const PackedSeries&)> long_run;
};

/// Null where packs do not cover the test or the options, which must outlive the result.
std::unique_ptr<PackedStatistic> packed_unit_tests(const Variable& y, const Options& options,
                                                   UnitTest test, UnitFinisher finisher);

}  // namespace panelroots
