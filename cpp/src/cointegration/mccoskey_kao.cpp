// McCoskey and Kao (1998): the LM statistic on fully modified residuals. The null is cointegration.
#include "cointegration/standardised.hpp"

namespace panelroots {

namespace {

class McCoskeyKao final : public StandardisedStatistic {
 public:
  explicit McCoskeyKao(const Options& options)
      : StandardisedStatistic(CointegrationTest::mccoskey_kao, options, describe(), 1) {}

  std::vector<double> from_means(const double* means) const override { return {means[0]}; }

 private:
  bool printed_times_root_n(std::size_t) const override { return false; }

  void add_units(const Sample& sample, const Context& context, Outcome& outcome) const override {
    std::vector<double> rows(sample.y.units());
    for_each_unit(sample.y.units(), sample.y.periods(), context.execution, [&](Index i) {
      const UnitEstimate estimate =
          fully_modified(UnitSystem(sample, i, options().terms_of(i)), options());
      rows[i] = static_cast<double>(estimate.residuals.size());
      outcome.terms(i, 0) = outcome.unit_statistics[i] =
          partial_sum_squares(estimate.residuals) / (rows[i] * rows[i] * estimate.long_run);
    });
    if (context.detailed) outcome.units = {{"statistic", outcome.unit_statistics}, {"nobs", rows}};
  }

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
