// Carrion-i-Silvestre, del Barrio-Castro and Lopez-Bazo (2005): Hadri's test around each unit's own
// broken mean or line. The null is stationarity.
#include <algorithm>
#include <cmath>

#include "breaks/null_breaks.hpp"
#include "breaks/partition.hpp"
#include "panel/key.hpp"
#include "panel/prepare.hpp"
#include "statistic/unit_table.hpp"
#include "unitroot/kpss_mean.hpp"

namespace panelroots {

namespace {

class PanelKpss final : public Formula<PanelKpss, KpssMean> {
 public:
  PanelKpss(const Options& options, const Breaks& breaks, bool heteroskedastic)
      : Formula(with_trend(options, breaks.shift == Shift::both ? Trend::linear : Trend::constant),
                describe(breaks, heteroskedastic), heteroskedastic),
        breaks_(breaks),
        sloped_(breaks.shift == Shift::both) {}

  /// Each lane has dates of its own, so the search takes one lane at a time.
  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Variable& y = panel.sample.y;
    require_dates_inside(breaks_, y.periods());
    ByLane<Real, Measured> measured(panel);
    ByLane<Real, Dates> dates(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Series<Real> s = unit.series(0);
      Real* const e = unit.filled(y.periods());
      dates.set(unit.index, [&](Lane lane) {
        const Observations series(s.rows.runs, [&](Index t) { return lane(s[t]); });
        const Dates own = dates_of(series, context.execution.monitor);
        const Vector residuals = residuals_of(series, own);
        for (int k = 0; k < series.size(); ++k) lane.set(e[series.row(k)], residuals[k]);
        return own;
      });
      measure(unit, {e, s.rows, &unit}, 0, sum_of_squares(s), measured);
    });
    finish_lanes(panel, context, [&](Lane lane) {
      const std::vector<Dates>& own = dates[lane];
      Outcome outcome = pool(*y.coverage, measured[lane], context.detailed,
                             [&](Index i) { return null_moments(own[i], y.coverage->count(i)); });
      if (!context.detailed) return outcome;
      outcome.units.emplace_back("n_breaks",
                                 by_unit(y.units(), [&](Index i) { return own[i].size(); }));
      report_breaks(outcome, y, own, breaks_.shift, false);
      outcome.state = kept_breaks(y, own);
      return outcome;
    });
  }

  NullModel null_model(const Outcome& observed) const override {
    NullModel model = Statistic::null_model(observed);
    const KeptBreaks& kept = state_of<KeptBreaks>(observed);
    // Searched breaks come out only as far as they are evident. Others would take with them the
    // persistence that made them, most of all a common factor's.
    if (breaks_.dating != Breaks::Dating::known) {
      model.baseline = kept.baseline;
      model.searched_terms = kept.searched_terms;
      return model;
    }
    model.fitted_terms = [this, periods = kept.periods](Index) {
      Grid columns(periods, regime_terms() * static_cast<Index>(breaks_.dates.size()));
      for (std::size_t b = 0; b < breaks_.dates.size(); ++b) {
        for (Index t = breaks_.dates[b] + 1; t < periods; ++t) {
          columns(t, regime_terms() * b) = 1;
          if (sloped_) columns(t, 2 * b + 1) = t - breaks_.dates[b];
        }
      }
      return columns;
    };
    model.stationary_part = [this](const Sample& sample) {
      Grid part(sample.y.periods(), sample.y.units(), kMissing);
      for (Index i = 0; i < part.cols; ++i) {
        const Observations series(sample.y, i);
        series.scatter(residuals_of(series, dates_of(series, nullptr)), part, i);
      }
      return part;
    };
    return model;
  }

 private:
  static constexpr int kCost = 15;

  /// The breaks that the null takes to be real.
  struct KeptBreaks {
    Index periods;
    Grid baseline;
    double searched_terms = 0;
  };

  /// The statistic ignores breaks at known dates. A search's distribution depends on the real ones.
  KeptBreaks kept_breaks(const Variable& y, const std::vector<Dates>& dates) const {
    if (breaks_.dating == Breaks::Dating::known) return {y.periods()};
    double count = 0;
    for (const Dates& own : dates) count += static_cast<double>(own.size()) / y.units();
    return {y.periods(), breaks_under_stationarity(y, dates, breaks_.shift),
            count * regime_terms()};
  }

  static Traits describe(const Breaks& breaks, bool heteroskedastic) {
    Traits traits{make_key(key_of("panel_kpss", breaks), heteroskedastic)};
    traits.additive = true;
    traits.pools_scales = !heteroskedastic;
    traits.cost = kCost;
    return traits;
  }

  int regime_terms() const { return sloped_ ? 2 : 1; }

  Vector residuals_of(const Observations& series, const Dates& dates) const {
    const int coefficients = regime_terms() * static_cast<int>(dates.size() + 1);
    if (series.size() < coefficients + 2) {
      throw UnitFault{Cause::too_short,
                      "is too short for " + std::to_string(dates.size()) + " break(s)"};
    }
    return series.values - broken_trend(series, dates, breaks_.shift, false);
  }

  Dates dates_of(const Observations& series, Monitor* monitor) const {
    if (breaks_.dating == Breaks::Dating::known) return series.dates_at(breaks_.dates);
    const int shortest = std::max(trimmed(breaks_, series.size()), regime_terms() + 1);
    const Partitions partitions(series, sloped_, shortest, breaks_.count, monitor);
    if (breaks_.dating != Breaks::Dating::searched)
      return partitions.dates(chosen_count(partitions, series.size()));
    if (partitions.most() < breaks_.count) {
      throw UnitFault{Cause::too_short, "is too short for " + std::to_string(breaks_.count + 1) +
                                            " regimes of " + std::to_string(shortest) + " periods"};
    }
    return partitions.dates(breaks_.count);
  }

  /// Schwarz's criterion, or that of Liu, Wu and Zidek (1997). Each date counts as a parameter.
  int chosen_count(const Partitions& partitions, int size) const {
    const bool lwz = breaks_.dating == Breaks::Dating::lwz;
    const double log_size = std::log(size), each = regime_terms() + 1;
    const double penalty = each * (lwz ? 0.299 * std::pow(log_size, 2.1) : log_size) / size;
    int best = 0;
    double lowest = HUGE_VAL;
    for (int m = 0; m <= partitions.most(); ++m) {
      const double divisor = lwz ? size - regime_terms() - m * each : size;
      const double score = std::log(partitions.rss(m) / divisor) + m * penalty;
      if (score < lowest) lowest = score, best = m;
    }
    return best;
  }

  /// Each regime adds a KPSS distribution of its own, weighted by the square of its share.
  Moments null_moments(const Dates& dates, int size) const {
    Moments sum{0, 0};
    for_each_regime(dates, size, [&](int, int count) {
      const double weight = 1.0 * count * count / size / size;
      sum.mean += weight * kpss_moments(sloped_).mean;
      sum.variance += weight * weight * kpss_moments(sloped_).variance;
    });
    return sum;
  }

  Breaks breaks_;
  bool sloped_;
};

}  // namespace

StatisticPtr panel_kpss(const Options& options, const Breaks& breaks, bool heteroskedastic) {
  return std::make_shared<PanelKpss>(options, checked(breaks, {"panel_kpss", 0.15, false, true}),
                                     heteroskedastic);
}

}  // namespace panelroots
