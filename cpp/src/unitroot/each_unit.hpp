// The unit-root test of each unit by itself, and its distribution.
#pragma once

#include <unordered_map>

#include "panelroots/unitroot.hpp"
#include "regression/adf.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// Elliott, Rothenberg and Stock (1996). Across a gap the quasi-difference spans the gap.
Vector gls_detrended(const Vector& y, int terms);

struct UnitResults {
  AdfFits adf;
  std::vector<double> statistics;
  std::vector<double> long_run;  ///< for the tests that need a long-run variance of each unit
};

/// Fills UnitResults::statistics from the rest.
void find_statistics(UnitResults& results, const Options& options, UnitTest test);

UnitResults test_units(const Variable& y, const Options& options, UnitTest test,
                       const Context& context, AdfRequest request = {});

/// Each unit's null distribution, at its own trend and rows. Remembers the curves that it has
/// built.
class UnitCurves {
 public:
  UnitCurves(const Options& options, UnitTest test, bool limit = false);
  const QuantileCurve& of(Index unit, int rows);

 private:
  const Options& options_;
  UnitTest test_;
  bool limit_;
  std::unordered_map<Index, QuantileCurve> curves_;
  Index last_key_ = -1;
  const QuantileCurve* last_ = nullptr;
};

/// An outcome that holds only the probit of each unit's p-value.
Outcome unit_probits(const UnitResults& results, const Options& options, UnitTest test);

/// As report_fits, with each unit's p-value and 5% critical value. Leaves the probits in
/// Outcome::unit_statistics.
void report_unit_tests(Outcome& outcome, const UnitResults& results, const Options& options,
                       UnitTest test, bool limit = false);

/// Pesaran's (2007) bounds on a t-ratio, which it passes with probability under 1 in 10,000.
double truncated(double t, Trend trend);

}  // namespace panelroots
