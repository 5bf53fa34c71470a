// Hadri (2000): the mean of the units' KPSS statistics. The null is stationarity.
#include "panel/conventions.hpp"
#include "panel/key.hpp"
#include "panelroots/unitroot.hpp"
#include "regression/long_run.hpp"
#include "statistic/formula.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

class Hadri final : public Formula<Hadri> {
 public:
  Hadri(const Options& options, bool heteroskedastic)
      : Formula(options, describe(heteroskedastic)), heteroskedastic_(heteroskedastic) {
    for (Trend trend : options.trend) {
      if (trend == Trend::none) throw OptionError("trend", "must include a constant for hadri");
    }
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    ByLane<Real> bandwidths(panel), squares(panel), variances(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Index i = unit.index;
      const Series<Real> e = detrended(unit.series(0), options().terms_of(i));
      const double length = e.rows.count(), square = unit.scale() * unit.scale();
      const Real lags = resolve_lags<Real>({e}, options().long_run, standard_lags(e.rows.count()));
      // A variance without a kernel is corrected for its degrees of freedom.
      const double lost = conventions_.variance_over_rows ? 0 : options().terms_of(i);
      const Real correction = if_above(magnitude(lags), 0, 1, length / (length - lost));
      variances.store(i, long_run_variance(e, options().long_run.kernel, lags) * correction,
                      square);
      squares.store(i, partial_sum_squares(e), square);
      bandwidths.store(i, lags);
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome = finish(panel.coverage(), squares[lane], variances[lane]);
      if (!context.detailed) return outcome;
      const Index units = panel.units();
      outcome.units = {{"statistic", outcome.unit_statistics},
                       {"nobs", by_unit(units, [&](Index i) { return panel.coverage().count(i); })},
                       {"bandwidth", bandwidths[lane]}};
      outcome.details = {
          {"lm", total_lm(sum_terms(outcome.terms, 0, units).data(), units) / units}};
      return outcome;
    });
  }

  std::vector<double> combine(const double* sums, Index units) const override {
    return {(total_lm(sums, units) - sums[kNullMean]) / std::sqrt(sums[kNullVariance])};
  }

  void calibrate(Outcome& outcome, const UnitDistributions& unit_distributions,
                 bool detailed) const override {
    if (detailed) report_unit_distribution(outcome, unit_distributions, traits().unit_tail);
  }

 private:
  enum { kEta, kVariance, kRatio, kNullMean, kNullVariance, kTerms };

  double standard_lags(int length) const {
    return conventions_.hadri_without_kernel ? 0 : default_fixed_lags(length);
  }

  /// From each unit's sum of squared partial sums, and its long-run variance.
  Outcome finish(const Coverage& coverage, const std::vector<double>& squares,
                 const std::vector<double>& variances) const {
    const Index units = coverage.units();
    Outcome outcome;
    outcome.terms = Grid(units, kTerms);
    outcome.unit_statistics.resize(units);
    for (Index i = 0; i < units; ++i) {
      const double length = coverage.count(i);
      const bool trending = options().trend_of(i) == Trend::linear;
      double* terms = outcome.terms.row(i);
      terms[kEta] = squares[i] / (length * length);
      terms[kVariance] = variances[i];
      terms[kRatio] = outcome.unit_statistics[i] = terms[kEta] / variances[i];
      terms[kNullMean] = trending ? 1.0 / 15 : 1.0 / 6;
      terms[kNullVariance] = trending ? 11.0 / 6300 : 1.0 / 45;
    }
    outcome.values = combine(sum_terms(outcome.terms, 0, units).data(), units);
    return outcome;
  }

  double total_lm(const double* sums, Index units) const {
    return heteroskedastic_ ? sums[kRatio] : units * sums[kEta] / sums[kVariance];
  }

  static Traits describe(bool heteroskedastic) {
    Traits traits{make_key(std::string("hadri"), heteroskedastic), {{"z", Tail::upper}}};
    traits.null = NullModel::Kind::stationary;
    traits.additive = true;
    traits.calibration = Traits::Calibration::reported;
    traits.cost = 2;
    traits.unit_tail = Tail::upper;
    return traits;
  }

  bool heteroskedastic_;
  const Conventions& conventions_ = conventions_of(options().compat);
};

}  // namespace

StatisticPtr hadri(const Options& options, bool heteroskedastic) {
  return std::make_shared<Hadri>(options, heteroskedastic);
}

}  // namespace panelroots
