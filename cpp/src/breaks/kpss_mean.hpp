// The standardised mean of the units' KPSS statistics, whatever trend gave their residuals.
#pragma once

#include "linalg/dense.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

class KpssMean : public Statistic {
 public:
  /// Fills in the traits that follow from a null of stationarity.
  KpssMean(const Options& options, Traits traits, bool heteroskedastic);

  std::vector<double> combine(const double* sums, Index units) const override;

 protected:
  /// An outcome with a row of terms for each unit, for `measure` to fill and `pool` to complete.
  static Outcome blank(Index units);
  /// `residuals` is NaN in gaps, and `size` is the sum of squares of the series they came from.
  void measure(const VectorRef& residuals, double size, Moments null, double* terms) const;
  void pool(Outcome& outcome, const Variable& y, bool detailed) const;

 private:
  enum { kEta, kVariance, kRatio, kNullMean, kNullVariance, kBandwidth, kTerms };

  double total_lm(const double* sums, Index units) const;

  bool heteroskedastic_;
};

}  // namespace panelroots
