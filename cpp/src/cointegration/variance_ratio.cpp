// Westerlund (2005): variance ratios of each unit's residuals, which need no lags and no kernel.
#include "cointegration/standardised.hpp"
#include "panel/conventions.hpp"

namespace panelroots {

namespace {

class VarianceRatio final : public StandardisedStatistic {
 public:
  explicit VarianceRatio(const Options& options)
      : StandardisedStatistic(CointegrationTest::westerlund_vr, options, describe(), kTerms) {}

  std::vector<double> from_means(const double* means) const override {
    return {means[kRatio], means[kSums] / means[kSquares]};
  }

 private:
  enum { kRatio, kSums, kSquares, kTerms };

  bool printed_times_root_n(std::size_t) const override { return false; }

  void add_units(const Sample& sample, const Context& context, Outcome& outcome) const override {
    const bool one_length = conventions_of(options().compat).stata_cointegration;
    const int longest = sample.y.coverage->longest();
    std::vector<double> rows(sample.y.units());
    for_each_unit(sample.y.units(), sample.y.periods(), context.execution, [&](Index i) {
      const UnitSystem system(sample, i, options().terms_of(i));
      const Matrix z = system.levels(false).build();
      const LeastSquares fit(z);
      const Index count = fit.regressors();
      system.require_sound_levels(fit, count);
      rows[i] = static_cast<double>(z.rows());
      const double length = one_length ? longest : rows[i];
      double* terms = outcome.terms.row(i);
      terms[kSums] = partial_sum_squares(fit.residuals(z, count)) / (length * length);
      terms[kSquares] = fit.rss(count);
      outcome.unit_statistics[i] = terms[kRatio] = terms[kSums] / terms[kSquares];
    });
    if (context.detailed) outcome.units = {{"statistic", outcome.unit_statistics}, {"nobs", rows}};
  }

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
