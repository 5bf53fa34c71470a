// Im, Pesaran and Shin (2003): the standardised means of the units' ADF t and LM statistics.
#include "distributions/published.hpp"
#include "panel/conventions.hpp"
#include "panel/key.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

class Ips final : public Formula<Ips> {
 public:
  Ips(const Options& options, bool truncate)
      : Formula(options, describe(options, truncate)), truncate_(truncate) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const UnitTests<Real> tests(panel, options(), UnitTest::adf, context.detailed);
    Memory memory(panel.coverage().balanced() || panel.units() < 16 ? 32 : 1024);
    std::optional<ByLane<Real>> spreads;  // of dy, on the scale of the fit's RSS
    if (traits().rows.size() > 2) {
      spreads.emplace(panel);
      panel.for_each_unit([&](Unit<Real>& unit) {
        const Series<Real> changes = detrended(differences(with_changes(unit.series(0))), 1);
        spreads->store(unit.index, sum_of_squares(changes),
                       unit.scale() * unit.scale() / (changes.rows.count() - 1));
      });
    }
    finish_lanes(panel, context, [&, memory](Lane lane) mutable {
      if (context.units_only) return tests.probits(lane);
      Outcome outcome = finish(tests.fits[lane], panel.coverage(), memory, context.detailed);
      if (spreads) add_tilde_row(outcome, tests.fits[lane], (*spreads)[lane], panel.coverage());
      if (context.detailed) tests.report(outcome, lane);
      return outcome;
    });
  }

  std::vector<double> combine(const double* sums, Index) const override {
    return {sums[kT] / std::sqrt(sums[kTVariance]), sums[kLm] / std::sqrt(sums[kLmVariance])};
  }

 private:
  enum { kT, kTVariance, kLm, kLmVariance, kTerms };
  struct Remembered {
    int rows = 0, lags = 0;
    Trend trend = Trend::none;
    Moments t{}, lm{};
  };
  /// Units of one length and lag share their moments; a clash of slots only recomputes them. The
  /// number of slots is a power of two.
  using Memory = std::vector<Remembered>;

  Outcome finish(const std::vector<UnitFit>& fits, const Coverage& coverage, Memory& memory,
                 bool detailed) const {
    const Index units = coverage.units();
    const std::size_t mask = memory.size() - 1;
    Outcome outcome;
    outcome.terms = Grid(units, kTerms);
    outcome.unit_values.resize(units);
    double sums[kTerms] = {}, t_sum = 0, lm_sum = 0;
    for (Index i = 0; i < units; ++i) {
      const UnitFit& fit = fits[i];
      const Trend trend = options().trend_of(i);
      Remembered& known = memory[(fit.rows + 100 * fit.lags) & mask];
      if (known.rows != fit.rows || known.lags != fit.lags || known.trend != trend || !ours_) {
        known = {fit.rows, fit.lags, trend, t_moments(trend, fit, coverage.count(i)),
                 adf_lm_moments(trend, fit.rows, fit.lags)};
      }
      const double explained = fit.slope * fit.slope * fit.level_ss;
      const double lm = fit.rows * explained / (explained + fit.rss);
      const double t = truncate_ ? truncated(fit.statistic, trend) : fit.statistic;
      double* terms = outcome.terms.row(i);
      sums[kT] += terms[kT] = t - known.t.mean;
      sums[kTVariance] += terms[kTVariance] = known.t.variance;
      sums[kLm] += terms[kLm] = lm - known.lm.mean;
      sums[kLmVariance] += terms[kLmVariance] = known.lm.variance;
      outcome.unit_values[i] = fit.statistic;
      t_sum += t;
      lm_sum += lm;
    }
    outcome.values = combine(sums, units);
    if (detailed) outcome.details = {{"t_bar", t_sum / units}, {"mean_lm", lm_sum / units}};
    return outcome;
  }

  /// Z-t-tilde-bar, whose t-ratios take the variance of dy for that of the error.
  static void add_tilde_row(Outcome& outcome, const std::vector<UnitFit>& fits,
                            const std::vector<double>& variances, const Coverage& coverage) {
    double gap = 0, variance = 0;
    for (Index i = 0; i < coverage.units(); ++i) {
      const Moments null = published_tilde_moments(coverage.count(i));
      gap += fits[i].slope * std::sqrt(fits[i].level_ss / variances[i]) - null.mean,
          variance += null.variance;
    }
    outcome.values.push_back(gap / std::sqrt(variance));
  }

  static Traits describe(const Options& options, bool truncate) {
    Traits traits{make_key(std::string("ips"), truncate), {{"w_t_bar"}, {"lm_bar", Tail::upper}}};
    const bool tilde = conventions_of(options.compat).ips_tilde_row &&
                       options.lag_rule == LagRule::fixed && options.lags == std::vector<int>{0} &&
                       std::count(options.trend.begin(), options.trend.end(), Trend::none) == 0;
    if (tilde) traits.rows.push_back({"z_t_tilde_bar"});
    traits.additive = !tilde;
    traits.calibration = Traits::Calibration::probits;
    return traits;
  }

  /// The published table has no entries without an intercept.
  Moments t_moments(Trend trend, const UnitFit& fit, int periods) const {
    if (ours_ || trend == Trend::none) return adf_t_moments(trend, fit.rows, fit.lags);
    return published_ips_moments(
        trend, table_ == Conventions::Table::at_rows ? fit.rows : periods,
        conventions_of(options().compat).ips_caps_lags ? std::min(fit.lags, 8) : fit.lags);
  }

  bool truncate_;
  Conventions::Table table_ = conventions_of(options().compat).ips_moments;
  bool ours_ = table_ == Conventions::Table::ours;
};

}  // namespace

StatisticPtr ips(const Options& options, bool truncate) {
  return std::make_shared<Ips>(options, truncate);
}

}  // namespace panelroots
