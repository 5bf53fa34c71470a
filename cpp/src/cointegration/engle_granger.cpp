// Engle and Granger (1987): the ADF test on the residuals of one series' regression on x.
#include "cointegration/relation.hpp"
#include "distributions/inversion.hpp"
#include "distributions/mackinnon.hpp"
#include "panelroots/cointegration.hpp"
#include "statistic/formula.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

class EngleGranger final : public Formula<EngleGranger> {
 public:
  explicit EngleGranger(const Options& options) : Formula(options, describe()) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    if (panel.units() > 1) throw DataError(Cause::not_one_series, "must be a single series");
    const CoveragePtr coverage = complete_coverage(panel.sample, context.detailed);
    const Options plain = without_trend(options());
    const LagPlan plan(*coverage, plain);
    ByLane<Real, UnitFit> fits(panel);
    Grid slopes(1, static_cast<Index>(panel.sample.x.size()));
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Relation<Real> relation(unit, *coverage, options(), options().terms_of(0));
      const auto levels = relation.levels();
      Adf<Real> adf(levels.residuals, 0, plan.lags[0]);
      if (context.detailed) adf.with_serial_test(0);
      const Fit<Real> fit = adf.estimate(adf.add_level().complete().choose(plain));
      const Real t = fit.t_ratio();
      fits.set(0, [&](Lane lane) { return fit.of(lane, t); });
      for (Index j = 0; context.detailed && j < slopes.cols; ++j)
        slopes(0, j) = Lane{}(levels.fit.coefficients[relation.terms + j]);
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome;
      outcome.values = outcome.unit_statistics = statistics_of(fits[lane]);
      if (!context.detailed) return outcome;
      const UnitFit& fit = fits[lane][0];
      report_fits(outcome, fits[lane]);
      report_roots(outcome, fits[lane]);
      outcome.details = {{"lags", fit.lags}, {"nobs", fit.rows}, {"root", 1 + fit.slope}};
      outcome.tables = {{"slopes", slopes}};
      outcome.capped = plan.capped;
      outcome.state = Regressors{static_cast<int>(slopes.cols)};
      return outcome;
    });
  }

  Distribution distribution(std::size_t, const Outcome& observed) const override {
    const int regressors = state_of<Regressors>(observed).count;
    if (regressors > kMacKinnonRegressors) {
      throw OptionError("method", "is not available, since MacKinnon's formula ends at " +
                                      std::to_string(kMacKinnonRegressors) + " regressors");
    }
    const auto pvalue = [regressors, trend = options().trend_of(0)](double t) {
      return probability_of(mackinnon_probit(t, trend, regressors));
    };
    return {pvalue, [pvalue](double level) { return invert_pvalue(pvalue, level, 10, -15); }};
  }

 private:
  struct Regressors {
    int count;
  };

  static Traits describe() {
    Traits traits{"engle_granger", {{"adf"}}};
    traits.min_units = 1;
    traits.regresses_levels = true;
    traits.cost = 2;
    return traits;
  }
};

}  // namespace

StatisticPtr engle_granger(const Options& options) {
  return std::make_shared<EngleGranger>(options);
}

}  // namespace panelroots
