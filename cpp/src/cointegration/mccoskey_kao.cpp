// McCoskey and Kao (1998): the LM statistic on fully modified residuals. The null is cointegration.
#include "cointegration/standardised.hpp"

namespace panelroots {

namespace {

class McCoskeyKao final : public Formula<McCoskeyKao, StandardisedStatistic> {
 public:
  explicit McCoskeyKao(const Options& options)
      : Formula(CointegrationTest::mccoskey_kao, options, describe(), 1) {}

  std::vector<double> from_means(const double* means) const override { return {means[0]}; }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const CoveragePtr coverage = complete_coverage(panel.sample, context.detailed);
    ByLane<Real> ratios(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const FullyModified<Real> estimate({unit, *coverage, options(), options().terms_of(0)},
                                         options());
      const double rows = estimate.residuals.rows.count();
      ratios.store(unit.index, partial_sum_squares(estimate.residuals) / estimate.long_run,
                   1 / (rows * rows));
    });
    finish(panel, context, [&](Lane lane, Outcome& outcome) {
      outcome.unit_statistics = ratios[lane];
      for (Index i = 0; i < panel.units(); ++i) outcome.terms(i, 0) = ratios[lane][i];
      if (!context.detailed) return;
      outcome.units = {
          {"statistic", outcome.unit_statistics},
          {"nobs", by_unit(panel.units(), [&](Index i) { return coverage->count(i, 1); })}};
    });
  }

 private:
  bool printed_times_root_n(std::size_t) const override { return false; }

  static Traits describe() {
    Traits traits{"mccoskey-kao", {{"lm", Tail::upper}}};
    traits.null = NullModel::Kind::cointegrated;
    traits.additive = true;
    traits.cost = 15;
    return traits;
  }
};

}  // namespace

StatisticPtr mccoskey_kao(const Options& options) { return std::make_shared<McCoskeyKao>(options); }

}  // namespace panelroots
