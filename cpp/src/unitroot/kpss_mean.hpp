// The standardised mean of the units' KPSS statistics, whatever trend gave their residuals.
#pragma once

#include "statistic/formula.hpp"

namespace panelroots {

/// Those of the limit of a KPSS statistic, around a mean or around a line.
inline Moments kpss_moments(bool sloped) {
  return sloped ? Moments{1.0 / 15, 11.0 / 6300} : Moments{1.0 / 6, 1.0 / 45};
}

class KpssMean : public LaneStatistic {
 public:
  /// Fills in the traits that follow from a null of stationarity.
  KpssMean(const Options& options, Traits traits, bool heteroskedastic);

  std::vector<double> combine(const double* sums, Index units) const override;

 protected:
  struct Measured {
    double squares;  ///< of the partial sums
    double variance, bandwidth;
  };

  /// Stores the unit's entries of `all`. A variance without a kernel has `lost` degrees of freedom
  /// taken off, and the unit is at fault if `e` is only the rounding error of a series whose sum of
  /// squares is `size`.
  template <class Real>
  void measure(Unit<Real>& unit, const Series<Real>& e, int lost, const Real& size,
               ByLane<Real, Measured>& all) const;

  /// null_of(unit) gives the moments of a unit's statistic.
  Outcome pool(const Coverage& coverage, const std::vector<Measured>& measured, bool detailed,
               const std::function<Moments(Index unit)>& null_of) const;

 private:
  enum { kEta, kVariance, kRatio, kNullMean, kNullVariance, kTerms };

  virtual double standard_bandwidth(int length) const;
  double total_lm(const double* sums, Index units) const;

  bool heteroskedastic_;
};

}  // namespace panelroots
