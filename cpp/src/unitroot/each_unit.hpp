// The unit-root test of each unit by itself, and its distribution.
#pragma once

#include <unordered_map>

#include "panelroots/unitroot.hpp"
#include "regression/adf.hpp"
#include "statistic/formula.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

/// Elliott, Rothenberg and Stock (1996). Across a gap the quasi-difference spans the gap.
template <class Real>
Series<Real> gls_detrended(const Series<Real>& y, int terms) {
  if (terms == 0) return y;
  const double root = 1 - (terms == 1 ? 7.0 : 13.5) / y.rows.count();
  const int origin = y.rows.span().begin - 1;
  double cc = 0, ct = 0, tt = 0;
  Real cy = 0, ty = 0;
  int before = -1;
  y.rows.for_each_period([&](int t) {
    const int steps = before < 0 ? 1 : t - before;
    const double decay = before < 0 ? 0.0 : steps == 1 ? root : std::pow(root, steps);
    const double weight = steps == 1 ? 1.0 : 1.0 / steps;
    const double c = 1 - decay, time = (t - origin) - decay * (before - origin);
    const Real value = before < 0 ? y[t] : y[t] - decay * y[before];
    cc += weight * c * c, ct += weight * c * time, tt += weight * time * time;
    cy += weight * c * value, ty += weight * time * value;
    before = t;
  });
  const double spread = cc * tt - ct * ct;
  const Real slope = terms == 1 ? 0 : cc / spread * ty - ct / spread * cy;
  const Series<Real> time{y.space->deterministic(1, origin + 1), y.rows, y.space};
  return Sum(y).plus(time, -slope).plus((slope * ct - cy) / cc - slope).series();
}

/// Runs one of the tests on each unit, and keeps the fits.
template <class Real>
class UnitTests {
 public:
  /// For series with this coverage. With `detailed`, fits have the serial-correlation test.
  UnitTests(const Panel<Real>& panel, const Coverage& coverage, const Options& options,
            UnitTest test, bool detailed);
  /// Tests the units of y.
  UnitTests(Panel<Real>& panel, const Options& options, UnitTest test, bool detailed);

  Fit<Real> run(Unit<Real>& unit, const Series<Real>& y);
  /// The unit's y, as `run` needs it.
  Series<Real> series_of(Unit<Real>& unit) const {
    return unit.series(0, test_ == UnitTest::bridge || options_.terms_of(unit.index) == 0);
  }
  /// As report_fits, with each unit's p-value and 5% critical value from the distribution of
  /// `like`. Leaves the probits in Outcome::unit_statistics.
  void report(Outcome& outcome, Lane lane, std::optional<UnitTest> like = {},
              bool limit = false) const;
  /// An outcome that holds only the probit of each unit's p-value.
  Outcome probits(Lane lane) const;

  ByLane<Real, UnitFit> fits;

 private:
  template <class Number>
  Fit<Number> fit(const Series<Number>& y, Index unit, Series<Number>* residuals = nullptr) const;
  void run_blocks(const Panel<Real>& panel);

  UnitTest test_;
  bool detailed_;
  Options options_, regression_;  ///< as given, and for the series that is regressed
  LagPlan plan_;
};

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
};

/// Pesaran's (2007) bounds on a t-ratio, which it passes with probability under 1 in 10,000.
double truncated(double t, Trend trend);

}  // namespace panelroots
