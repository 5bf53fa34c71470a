// Cointegration statistics that are smooth functions of means over units, and so are normal for
// large N once they are centred and scaled by their limit moments.
#pragma once

#include "cointegration/relation.hpp"
#include "panelroots/cointegration.hpp"
#include "statistic/formula.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

/// simulate_limit_moments, for use within a run that already has its threads.
std::vector<Moments> limit_moments(CointegrationTest test, Trend trend, int regressors, Index draws,
                                   std::uint64_t seed, const Execution& execution);

class StandardisedStatistic : public LaneStatistic {
 public:
  StandardisedStatistic(CointegrationTest test, const Options& options, Traits traits, Index terms);

  std::vector<double> combine(const double* sums, Index units) const final;

  /// Each row from the means of the terms, scaled so that it has a limit as N grows.
  virtual std::vector<double> from_means(const double* means) const = 0;

 protected:
  /// Delivers each lane's outcome. fill(lane, outcome) writes the first columns of Outcome::terms,
  /// the unit statistics and, if asked, the table of units.
  template <class Real, class Fill>
  void finish(const Panel<Real>& panel, const LaneContext& context, Fill fill) const {
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome;
      outcome.terms =
          Grid(panel.units(), terms_ + 1, 1.0 * panel.sample.x.size());  // the last stays k
      outcome.unit_statistics.resize(panel.units());
      fill(lane, outcome);
      if (!context.units_only) add_rows(outcome, context);
      return outcome;
    });
  }

  /// Whether the paper prints this row multiplied by sqrt(N).
  virtual bool printed_times_root_n(std::size_t row) const = 0;

 private:
  void add_rows(Outcome& outcome, const Context& context) const;
  std::vector<Moments> moments(int regressors, const Execution& execution) const;

  CointegrationTest test_;
  Trend trend_;
  Index terms_;
};

}  // namespace panelroots
