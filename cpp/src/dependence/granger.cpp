// Granger (1969) causality between every ordered pair of units.
#include <algorithm>

#include "panel/key.hpp"
#include "panel/prepare.hpp"
#include "panelroots/dependence.hpp"
#include "regression/adf.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

constexpr Index kMostGrangerUnits = 2000;  // the result holds two N x N tables

class Granger final : public Statistic {
 public:
  Granger(const Options& options, bool in_differences)
      : Statistic(options, describe(in_differences)), in_differences_(in_differences) {
    if (options.lag_rule == LagRule::fixed &&
        std::count(options.lags.begin(), options.lags.end(), 0) > 0) {
      throw std::invalid_argument("lags must be at least 1 for granger");
    }
  }

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Index units = sample.y.units(), periods = sample.y.periods();
    if (units > kMostGrangerUnits)
      throw DataError(Cause::too_many_units,
                      "has more than 2,000 units, too many pairs for granger; use cd");
    const std::vector<double> lags = orders(sample.y, context.execution);
    std::vector<Vector> series;
    for (Index i = 0; i < units; ++i) {
      series.push_back(series_of(sample.y, i, options().terms_of(i) > 0));
      if (in_differences_) series[i] = differences(series[i]);
    }
    Grid f(units, units, kMissing), pvalues(context.detailed ? units : 0, units, kMissing);
    std::vector<double> sum(units), causes(units), significant(units), rows(units),
        smallest(units, 1.0);
    for_each_unit(units, periods * units, context.execution, [&](Index effect) {
      const int p = static_cast<int>(lags[effect]), terms = options().terms_of(effect);
      for (Index cause = 0; cause < units; ++cause) {
        if (cause == effect) continue;
        Design design(periods, terms);
        design.add_lags(series[effect], 1, p).add_lags(series[cause], 1, p).add(series[effect]);
        if (!design.feasible()) continue;
        const LeastSquares fit(design.build());
        const Index k = terms + 2 * p;
        if (fit.rank() < k) continue;
        const double degrees = static_cast<double>(fit.rows() - k);
        f(cause, effect) = (fit.rss(k - p) / fit.rss(k) - 1) * degrees / p;
        sum[effect] += f(cause, effect);
        ++causes[effect];
        rows[effect] = std::max<double>(rows[effect], fit.rows());
        if (!context.detailed) continue;
        pvalues(cause, effect) = f_sf(f(cause, effect), p, degrees);
        smallest[effect] = std::min(smallest[effect], pvalues(cause, effect));
        significant[effect] += pvalues(cause, effect) < 0.05;
      }
      if (causes[effect] == 0) {
        throw UnitFault{
            Cause::too_short,
            "shares too few periods with, or is collinear with, every other unit; fewer lags may "
            "help"};
      }
    });
    Outcome outcome;
    outcome.values = {mean_of(sum) / mean_of(causes)};
    if (!context.detailed) return outcome;
    outcome.units = {
        {"statistic", by_unit(units, [&](Index i) { return sum[i] / causes[i]; })},
        {"pvalue",
         by_unit(units, [&](Index i) { return std::clamp(smallest[i] * causes[i], 1e-300, 1.0); })},
        {"lags", lags},
        {"nobs", rows},
        {"significant_causes", significant}};
    outcome.details = {{"pairs", std::round(mean_of(causes) * units)},
                       {"share_significant", mean_of(significant) / mean_of(causes)}};
    outcome.tables = {{"f_statistics", std::move(f)}, {"pvalues", std::move(pvalues)}};
    return outcome;
  }

  NullModel null_model(const Outcome&) const override {
    NullModel model;
    model.kind = NullModel::Kind::own_past;
    return model;
  }

 private:
  /// A rule picks the lags of the unit's ADF regression, which is an autoregression one longer.
  std::vector<double> orders(const Variable& y, const Execution& execution) const {
    if (options().lag_rule == LagRule::fixed)
      return by_unit(y.units(), [&](Index i) { return options().lags_of(i); });
    const AdfFits adf = fit_adf(y, options(), {}, execution);
    return by_unit(y.units(), [&](Index i) {
      const int allowed = (y.coverage->count(i) - 6) / 4, p = adf.fits[i].lags;
      return std::max(1, std::min(allowed, in_differences_ ? p : p + 1));
    });
  }

  static Traits describe(bool in_differences) {
    Traits traits{make_key(std::string("granger"), in_differences), {{"mean_f", Tail::upper}}};
    traits.has_formula = false;
    traits.cost = 5;
    traits.pairwise = true;
    return traits;
  }

  bool in_differences_;
};

}  // namespace

StatisticPtr granger(const Options& options, bool in_differences) {
  return std::make_shared<Granger>(options, in_differences);
}

}  // namespace panelroots
