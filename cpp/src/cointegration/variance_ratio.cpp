// Westerlund (2005): variance ratios of each unit's residuals, which need no lags and no kernel.
#include "cointegration/standardised.hpp"

namespace panelroots {

namespace {

class VarianceRatio final : public Formula<VarianceRatio, StandardisedStatistic> {
 public:
  explicit VarianceRatio(const Options& options)
      : Formula(CointegrationTest::westerlund_vr, options, describe(), kTerms) {}

  std::vector<double> from_means(const double* means) const override {
    return {means[kRatio], means[kSums] / means[kSquares]};
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const CoveragePtr coverage = complete_coverage(panel.sample, context.detailed);
    ByLane<Real> sums(panel), squares(panel);
    const bool one_length = conventions_of(options().compat).stata_cointegration;
    const int longest = coverage->longest();
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Series<Real> e =
          Relation<Real>(unit, *coverage, options(), options().terms_of(0)).levels().residuals;
      const double length = one_length ? longest : e.rows.count(),
                   square = unit.scale() * unit.scale();
      sums.store(unit.index, partial_sum_squares(e), square / (length * length));
      squares.store(unit.index, sum_of_squares(e), square);
    });
    finish(panel, context, [&](Lane lane, Outcome& outcome) {
      for (Index i = 0; i < panel.units(); ++i) {
        double* terms = outcome.terms.row(i);
        terms[kSums] = sums[lane][i], terms[kSquares] = squares[lane][i];
        outcome.unit_statistics[i] = terms[kRatio] = terms[kSums] / terms[kSquares];
      }
      if (!context.detailed) return;
      outcome.units = {
          {"statistic", outcome.unit_statistics},
          {"nobs", by_unit(panel.units(), [&](Index i) { return coverage->count(i); })}};
    });
  }

 private:
  enum { kRatio, kSums, kSquares, kTerms };

  bool printed_times_root_n(std::size_t) const override { return false; }

  static Traits describe() {
    Traits traits{"westerlund-vr", {{"group"}, {"panel"}}};
    traits.additive = traits.pools_scales = true;
    traits.cost = 4;
    return traits;
  }
};

}  // namespace

StatisticPtr westerlund_vr(const Options& options) {
  return std::make_shared<VarianceRatio>(options);
}

}  // namespace panelroots
