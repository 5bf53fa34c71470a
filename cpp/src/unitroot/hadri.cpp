// Hadri (2000): the mean of the units' KPSS statistics. The null is stationarity.
#include "packed/long_run.hpp"
#include "packed/statistic.hpp"
#include "panel/conventions.hpp"
#include "panel/key.hpp"
#include "panelroots/unitroot.hpp"
#include "regression/long_run.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

class Hadri final : public Statistic, public Packable {
 public:
  Hadri(const Options& options, bool heteroskedastic)
      : Statistic(options, describe(heteroskedastic)), heteroskedastic_(heteroskedastic) {
    for (Trend trend : options.trend) {
      if (trend == Trend::none) throw std::invalid_argument("hadri needs trend=\"c\" or \"ct\"");
    }
  }

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Index units = sample.y.units();
    std::vector<double> bandwidths(units), squares(units), variances(units);
    for_each_unit(units, sample.y.periods(), context.execution, [&](Index i) {
      const int length = sample.y.coverage->count(i);
      const Vector e = detrended(series_of(sample.y, i, true), options().terms_of(i));
      const double lags = resolve_lags(e, options().long_run, standard_lags(length));
      variances[i] =
          long_run_variance(e, options().long_run.kernel, lags) * correction(i, length, lags);
      squares[i] = partial_sum_squares(e);
      bandwidths[i] = lags;
    });
    Outcome outcome = finish(*sample.y.coverage, squares, variances);
    if (context.detailed) {
      const std::vector<double> sums = sum_terms(outcome.terms, 0, units);
      outcome.units = {
          {"statistic", outcome.unit_statistics},
          {"nobs", by_unit(units, [&](Index i) { return sample.y.coverage->count(i); })},
          {"bandwidth", std::move(bandwidths)}};
      outcome.details = {{"lm", total_lm(sums.data(), units) / units}};
    }
    return outcome;
  }

  std::unique_ptr<PackedStatistic> packed(const Sample& design) const override {
    if (!fixed_bandwidth(options().long_run)) return nullptr;
    return std::make_unique<Packed>(*this, *design.y.coverage);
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

  struct Packed final : PackedStatistic {
    Packed(const Hadri& owner, const Coverage& observed)
        : test(owner), coverage(observed), squares(coverage.units()), variances(squares) {}

    void fit(PackedDraws& draws) override {
      const LongRun& spec = test.options().long_run;
      draws.for_each_unit([&](UnitDraw& unit) {
        const Index i = unit.index();
        const Rows rows{coverage.runs(i)};
        const int length = rows.count();
        const double lags = fixed_lags(spec, test.standard_lags(length));
        const PackedSeries y = unit.series(0, false);
        detrend(unit, y.levels, rows, test.options().terms_of(i), unit.spare(0));
        squares.store(i, partial_sum_squares(unit.spare(0), rows), y.scale * y.scale);
        variances.store(i, long_run_sum(unit, 0, rows, spec.kernel, lags),
                        y.scale * y.scale / length * test.correction(i, length, lags));
      });
    }
    Outcome finish(int lane, int) override {
      return test.finish(coverage, squares[lane], variances[lane]);
    }

    const Hadri& test;
    const Coverage& coverage;
    ByLane<double> squares, variances;
  };

  double standard_lags(int length) const {
    return conventions_.hadri_without_kernel ? 0 : default_fixed_lags(length);
  }

  /// A variance without a kernel is corrected for its degrees of freedom.
  double correction(Index unit, double length, double lags) const {
    if (lags != 0 || conventions_.variance_over_rows) return 1;
    return length / (length - options().terms_of(unit));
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
