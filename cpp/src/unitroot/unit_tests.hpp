// Tests of one unit at a time, and the table of units that every panel test reports.
#pragma once

#include <unordered_map>

#include "panelroots/unitroot.hpp"
#include "regression/adf.hpp"

namespace panelroots {

struct UnitResults {
  AdfFits adf;
  std::vector<double> statistics;
};

UnitResults test_units(const Variable& y, const Options& options, UnitTest test,
                       const Context& context, AdfRequest request = {});

/// Each unit's null law, at its own trend and rows. Remembers the curves that it has built.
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

/// One value a unit.
template <class Value>
std::vector<double> by_unit(std::size_t units, Value value) {
  std::vector<double> column(units);
  for (std::size_t i = 0; i < units; ++i)
    column[i] = static_cast<double>(value(static_cast<Index>(i)));
  return column;
}

/// Adds the columns statistic, lags and nobs and, if the fits have it, the serial-correlation test.
void report_fits(Outcome& outcome, const std::vector<double>& statistics,
                 const std::vector<UnitFit>& fits);

/// An outcome that holds only the probit of each unit's p-value.
Outcome unit_probits(const UnitResults& results, const Options& options, UnitTest test);

/// As report_fits, with each unit's p-value and 5% critical value. Leaves the probits in
/// Outcome::unit_statistics.
void report_unit_tests(Outcome& outcome, const UnitResults& results, const Options& options,
                       UnitTest test, bool limit = false);

/// Adds each unit's p-value and 5% critical value from the simulated law of
/// Outcome::unit_statistics.
void report_unit_law(Outcome& outcome, const UnitLaws& unit_laws, Tail tail);

/// The positions of the non-zero flags.
std::vector<Index> flagged_units(const std::vector<char>& flags);

/// Pesaran's (2007) bounds on a t-ratio, which it passes with probability under 1 in 10,000.
double truncated(double t, Trend trend);

double mean_of(const std::vector<double>& values);

/// Throws std::invalid_argument if the trend differs between units.
Trend common_trend(const Options& options);

/// Hartung's (1999) combination of correlated probits. With weights w, the sums are of w z, w, w^2.
double hartung(double weighted_sum, double weights, double squared_weights, double probit_variance,
               Index units, double kappa);
/// His estimate of their common correlation.
double hartung_correlation(double probit_variance, Index units);

}  // namespace panelroots
