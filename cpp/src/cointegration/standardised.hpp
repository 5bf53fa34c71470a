// Cointegration statistics that are smooth functions of means over units, and so are normal for
// large N once they are centred and scaled by their limit moments.
#pragma once

#include "cointegration/system.hpp"

namespace panelroots {

class StandardisedStatistic : public Statistic {
 public:
  StandardisedStatistic(CointegrationTest test, const Options& options, Traits traits, Index terms);

  Outcome evaluate(const Sample& sample, const Context& context) const final;
  std::vector<double> combine(const double* sums, Index units) const final;
  void calibrate(Outcome& outcome, const UnitDistributions& unit_distributions,
                 bool detailed) const final;

  /// Each row from the means of the terms, scaled so that it has a limit as N grows.
  virtual std::vector<double> from_means(const double* means) const = 0;

 protected:
  /// An outcome with room for the terms and the statistics of the units.
  Outcome blank_outcome(Index units, std::size_t regressors) const;
  /// Adds the rows to an outcome whose terms are filled.
  Outcome completed(Outcome outcome) const;

  /// Fills the first columns of Outcome::terms, the unit statistics and, if asked, the units.
  virtual void add_units(const Sample& sample, const Context& context, Outcome& outcome) const = 0;
  /// Whether the paper prints this row multiplied by sqrt(N).
  virtual bool printed_times_root_n(std::size_t row) const = 0;

 private:
  std::vector<Moments> moments(int regressors, const Execution& execution) const;

  CointegrationTest test_;
  Trend trend_;
  Index terms_;
};

}  // namespace panelroots
