// Hadri (2000): the mean of the units' KPSS statistics. The null is stationarity.
#include "panel/conventions.hpp"
#include "panel/key.hpp"
#include "panelroots/unitroot.hpp"
#include "regression/long_run.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

class Hadri final : public Statistic {
 public:
  Hadri(const Options& options, bool heteroskedastic)
      : Statistic(options, describe(heteroskedastic)), heteroskedastic_(heteroskedastic) {
    for (Trend trend : options.trend) {
      if (trend == Trend::none) throw std::invalid_argument("hadri needs trend=\"c\" or \"ct\"");
    }
  }

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Conventions& conventions = conventions_of(options().compat);
    const Index units = sample.y.units();
    Outcome outcome;
    outcome.terms = Grid(units, kTerms);
    std::vector<double> bandwidths(units);
    for_each_unit(units, sample.y.periods(), context.execution, [&](Index i) {
      const int length = sample.y.coverage->count(i), columns = options().terms_of(i);
      const bool trending = options().trend_of(i) == Trend::linear;
      const Vector e = detrended(series_of(sample.y, i, true), columns);
      const double lags = resolve_lags(
          e, options().long_run, conventions.hadri_without_kernel ? 0 : default_fixed_lags(length));
      double variance = long_run_variance(e, options().long_run.kernel, lags);
      if (lags == 0 && !conventions.variance_over_rows)
        variance *= length / (length - 1.0 * columns);
      double* terms = outcome.terms.row(i);
      terms[kEta] = partial_sum_squares(e) / length / length;
      terms[kVariance] = variance;
      terms[kRatio] = terms[kEta] / variance;
      terms[kNullMean] = trending ? 1.0 / 15 : 1.0 / 6;
      terms[kNullVariance] = trending ? 11.0 / 6300 : 1.0 / 45;
      bandwidths[i] = lags;
    });
    const std::vector<double> sums = sum_terms(outcome.terms, 0, units);
    outcome.values = combine(sums.data(), units);
    outcome.unit_statistics = by_unit(units, [&](Index i) { return outcome.terms(i, kRatio); });
    if (context.detailed) {
      outcome.units = {
          {"statistic", outcome.unit_statistics},
          {"nobs", by_unit(units, [&](Index i) { return sample.y.coverage->count(i); })},
          {"bandwidth", std::move(bandwidths)}};
      outcome.details = {{"lm", total_lm(sums.data(), units) / units}};
    }
    return outcome;
  }

  std::vector<double> combine(const double* sums, Index units) const override {
    return {(total_lm(sums, units) - sums[kNullMean]) / std::sqrt(sums[kNullVariance])};
  }

  void calibrate(Outcome& outcome, const UnitLaws& unit_laws, bool detailed) const override {
    if (detailed) report_unit_law(outcome, unit_laws, traits().unit_tail);
  }

 private:
  enum { kEta, kVariance, kRatio, kNullMean, kNullVariance, kTerms };

  double total_lm(const double* sums, Index units) const {
    return heteroskedastic_ ? sums[kRatio] : units * sums[kEta] / sums[kVariance];
  }

  static Traits describe(bool heteroskedastic) {
    Traits traits{make_key(std::string("hadri"), heteroskedastic), {{"z", Tail::upper}}};
    traits.null = NullModel::Kind::stationary;
    traits.additive = true;
    traits.calibration = Traits::Calibration::units;
    traits.cost = 2;
    traits.unit_tail = Tail::upper;
    return traits;
  }

  bool heteroskedastic_;
};

}  // namespace

StatisticPtr hadri(const Options& options, bool heteroskedastic) {
  return std::make_shared<Hadri>(options, heteroskedastic);
}

}  // namespace panelroots
