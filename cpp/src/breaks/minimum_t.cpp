// Tests on the smallest t-ratio over break dates: Zivot and Andrews (1992), Lee and Strazicich
// (2003, 2013), and the panel LM test of Im, Lee and Tieslau (2005) and Lee and Tieslau (2019).
#include <algorithm>
#include <cmath>
#include <map>

#include "breaks/date_search.hpp"
#include "breaks/null_breaks.hpp"
#include "distributions/random.hpp"
#include "inference/cache.hpp"
#include "panel/key.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// The null moments take this many walks for each unit, which leaves an error in Z of one over its
/// square root. A costly search takes the fewer.
constexpr double kMostWalksPerUnit = 200, kFewestWalksPerUnit = 50;
constexpr double kRoutineCandidates = 1.5e5;

/// The mean and variance of a search's t-ratio on Gaussian random walks observed like `layout`.
Moments searched_moments(const DateSearch& search, const Observations& layout, Index walks,
                         const Execution& execution) {
  const std::string key = search.key();
  return *memoize(make_key(std::string("panel lm moments"), key, walks), [&] {
    std::uint64_t seed = 0;  // its own for each search, so that their errors average out
    for (unsigned char byte : key) seed = seed * 1099511628211u + byte;
    Vector ratios(walks);
    parallel_for(walks, 64, execution, [&](Index first, Index last, int) {
      Observations walk = layout;
      for (Index draw = first; draw < last; ++draw) {
        Random(seed, Purpose::moments, draw).fill_normal(walk.values.data(), walk.size());
        walk.values[0] = 0;
        for (int k = 1; k < walk.size(); ++k) {
          const double span = walk.times[k] - walk.times[k - 1];
          walk.values[k] = walk.values[k - 1] + std::sqrt(span) * walk.values[k];
        }
        try {
          ratios[draw] = search.run(walk, execution.monitor).t_ratio;
        } catch (const UnitFault&) {  // a very short walk can be fitted exactly by chance
          ratios[draw] = std::nan("");
        }
      }
    });
    const Vector centred = detrended(ratios, 1);
    const double count = static_cast<double>(observed_count(ratios));
    return Moments{zero_filled(ratios).sum() / count,
                   zero_filled(centred).squaredNorm() / (count - 1)};
  });
}

/// Each unit's search. The value is the mean of their t-ratios.
class MinimumT : public Statistic {
 public:
  MinimumT(const char* test, const Options& options, BreakRegression regression,
           const Breaks& breaks, bool panel = false)
      : Statistic(with_trend(options, Trend::linear), describe(test, breaks, panel)),
        regression_(regression),
        breaks_(breaks) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Variable& y = sample.y;
    require_dates_inside(breaks_, y.periods());
    const Index units = y.units();
    std::vector<DatedFit> fits(units);
    std::vector<char> capped(units);
    for_each_unit(units, kCost * y.periods(), context.execution, [&](Index i) {
      const Observations series(y, i);
      const DateSearch search = search_of(series, i);
      fits[i] = search.run(series, context.execution.monitor);
      capped[i] = search.capped();
    });
    Outcome outcome;
    outcome.unit_statistics = by_unit(units, [&](Index i) { return fits[i].t_ratio; });
    outcome.values = {mean_of(outcome.unit_statistics)};
    outcome.state = State{};
    if (!context.detailed) return outcome;

    outcome.units = {{"statistic", outcome.unit_statistics},
                     {"lags", by_unit(units, [&](Index i) { return fits[i].lags; })},
                     {"nobs", by_unit(units, [&](Index i) { return fits[i].rows; })}};
    if (units == 1) outcome.details = {{"lags", fits[0].lags}, {"nobs", fits[0].rows}};
    outcome.capped = flagged_units(capped);
    std::vector<Dates> dates;
    for (DatedFit& fit : fits) dates.push_back(std::move(fit.dates));
    report_breaks(outcome, y, dates, breaks_.shift, true);
    // Zivot and Andrews's null has no break.
    if (regression_ != BreakRegression::adf)
      outcome.state = State{breaks_under_unit_root(y, breaks_)};
    return outcome;
  }

  NullModel null_model(const Outcome& observed) const override {
    NullModel model = Statistic::null_model(observed);
    model.baseline = state_of<State>(observed).baseline;
    return model;
  }

 protected:
  struct State {
    Grid baseline;
    Moments moments{};  ///< of a unit's t-ratio, averaged over the units; panel_lm only
  };

  DateSearch search_of(const Observations& series, Index unit) const {
    return {regression_, breaks_, options(), series, unit};
  }

 private:
  static constexpr int kCost = 60;  ///< of a search for one break, in ADF regressions

  static Traits describe(const char* test, const Breaks& breaks, bool panel) {
    Traits traits{key_of(test, breaks), {{panel ? "z" : "t"}}};
    traits.has_formula = traits.additive = panel;
    traits.min_units = panel ? 2 : 1;
    const int searched = breaks.dating == Breaks::Dating::known ? 0 : breaks.count;
    traits.cost = searched == 0 ? kCost / 6 : searched == 1 ? kCost : 10 * kCost;
    return traits;
  }

  BreakRegression regression_;
  Breaks breaks_;
};

class PanelLm final : public MinimumT {
 public:
  PanelLm(const Options& options, const Breaks& breaks)
      : MinimumT("panel_lm", options, BreakRegression::rescaled_lm, breaks, true) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    Outcome outcome = MinimumT::evaluate(sample, context);
    if (context.units_only) return outcome;
    const Index units = sample.y.units();
    const Moments moments = context.observed ? state_of<State>(*context.observed).moments
                                             : null_moments(sample.y, context.execution);
    std::any_cast<State&>(outcome.state).moments = moments;
    if (context.detailed) {
      outcome.details = {{"t_bar", outcome.values[0]},
                         {"null_mean", moments.mean},
                         {"null_variance", moments.variance}};
    }
    outcome.terms = Grid(units, 2, moments.variance);
    for (Index i = 0; i < units; ++i)
      outcome.terms(i, 0) = outcome.unit_statistics[i] - moments.mean;
    outcome.values = combine(sum_terms(outcome.terms, 0, units).data(), units);
    return outcome;
  }

  std::vector<double> combine(const double* sums, Index) const override {
    return {sums[0] / std::sqrt(sums[1])};
  }

 private:
  /// Published moments hold for known dates only, so each kind of unit has its search simulated.
  Moments null_moments(const Variable& y, const Execution& execution) const {
    std::map<std::string, std::vector<Index>> alike;
    double candidates = 0;
    for (Index i = 0; i < y.units(); ++i) {
      const DateSearch search = search_of(Observations(y, i), i);
      alike[search.key()].push_back(i);
      candidates += search.candidates();
    }
    const double each =
        std::clamp(kRoutineCandidates / candidates, kFewestWalksPerUnit, kMostWalksPerUnit);
    Moments mean{0, 0};
    for (const auto& [key, members] : alike) {
      const Observations layout(y, members[0]);
      const double count = static_cast<double>(members.size());
      const Moments own = searched_moments(search_of(layout, members[0]), layout,
                                           static_cast<Index>(each * count), execution);
      mean.mean += own.mean * count / y.units();
      mean.variance += own.variance * count / y.units();
    }
    return mean;
  }
};

}  // namespace

StatisticPtr zivot_andrews(const Options& options, const Breaks& breaks) {
  const BreakLimits limits{"zivot_andrews", 0.15, true, false};
  return std::make_shared<MinimumT>(limits.test, options, BreakRegression::adf,
                                    checked(breaks, limits));
}

StatisticPtr lee_strazicich(const Options& options, const Breaks& breaks) {
  const BreakLimits limits{"lee_strazicich", 0.10, false, false};
  return std::make_shared<MinimumT>(limits.test, options, BreakRegression::lm,
                                    checked(breaks, limits));
}

StatisticPtr panel_lm(const Options& options, const Breaks& breaks) {
  return std::make_shared<PanelLm>(options, checked(breaks, {"panel_lm", 0.10, false, false}));
}

}  // namespace panelroots
