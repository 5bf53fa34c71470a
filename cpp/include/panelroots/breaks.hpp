// Tests that allow for structural breaks. Pass one to run_test. docs/methods.md has the formulas.
//
// A break is the last period of the old regime. Each test reports the dates, as rows of the panel,
// in the unit columns break_1, break_2, ..., and the tables `series` (what was tested) and
// `fitted` (its least-squares trend). Only fourier_kpss reads Options::trend.
#pragma once

#include <optional>

#include "panelroots/statistic.hpp"

namespace panelroots {

/// What changes at a break.
enum class Shift { level, slope, both };

struct Breaks {
  /// `searched`: `count` breaks at the dates that fit best. `bic` and `lwz`: that criterion also
  /// chooses how many, up to `count`.
  enum class Dating { searched, known, bic, lwz };

  Dating dating = Dating::searched;
  int count = 1;
  std::vector<int> dates;  ///< rows of the panel, increasing; read when `dating` is `known`
  Shift shift = Shift::level;
  std::optional<double>
      trim;  ///< the share of each end that a search leaves out; or the test's own
};

// One series. On a wider panel the value is the mean, and each unit has its own statistic.
StatisticPtr zivot_andrews(const Options& options, const Breaks& breaks = {});
StatisticPtr lee_strazicich(const Options& options, const Breaks& breaks = {});

// The null is a unit root in every unit.
StatisticPtr panel_lm(const Options& options, const Breaks& breaks = {});
StatisticPtr karavias_tzavalis(const Options& options, const Breaks& breaks = {});

// The null is that every unit is stationary.
StatisticPtr panel_kpss(const Options& options, const Breaks& breaks = {Breaks::Dating::lwz, 5},
                        bool heteroskedastic = true);
StatisticPtr fourier_kpss(const Options& options, int frequency = 1, bool common_factor = true);

}  // namespace panelroots
