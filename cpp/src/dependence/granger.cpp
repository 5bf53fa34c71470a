// Granger (1969) causality between every ordered pair of units.
#include <algorithm>

#include "inference/unit_distributions.hpp"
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
                      "has more than 2,000 units, too many pairs for granger");
    const std::vector<double> lags = orders(sample.y, context.execution);
    std::vector<Vector> series;
    for (Index i = 0; i < units; ++i) {
      series.push_back(series_of(sample.y, i, options().terms_of(i) > 0));
      if (in_differences_) series[i] = differences(series[i]);
    }
    Grid f(units, units, kMissing), pvalues(context.detailed ? units : 0, units, kMissing);
    std::vector<double> sum(units), causes(units), rows(units);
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
        if (fit.fits_exactly(k)) {
          throw UnitFault{Cause::no_variation,
                          "is fitted exactly by past values, as when it stays at a floor, so no F "
                          "ratio exists"};
        }
        const double degrees = static_cast<double>(fit.rows() - k);
        f(cause, effect) = (fit.rss(k - p) / fit.rss(k) - 1) * degrees / p;
        sum[effect] += f(cause, effect);
        ++causes[effect];
        rows[effect] = std::max<double>(rows[effect], fit.rows());
        if (context.detailed) pvalues(cause, effect) = f_sf(f(cause, effect), p, degrees);
      }
      if (causes[effect] == 0) {
        throw UnitFault{Cause::too_short,
                        "shares too few periods with, or is collinear with, every other unit"};
      }
    });
    Outcome outcome;
    outcome.values = {mean_of(sum) / mean_of(causes)};
    outcome.terms = std::move(f);
    if (!context.detailed) return outcome;
    outcome.units = {{"statistic", by_unit(units, [&](Index i) { return sum[i] / causes[i]; })},
                     {"pvalue", {}},
                     {"lags", lags},
                     {"nobs", rows},
                     {"significant_causes", {}}};
    outcome.details = {{"pairs", std::round(mean_of(causes) * units)}, {"share_significant", 0}};
    outcome.tables = {{"f_statistics", outcome.terms}, {"pvalues", {}}};
    report_pairs(outcome, std::move(pvalues));
    return outcome;
  }

  /// A pair's F ratio does not follow the F distribution where the series have unit roots or
  /// changing volatility, so each is ranked among its own draws. Its square root has the more
  /// regular shape.
  void learn_null(Outcome& observed, const std::vector<Grid>& terms) const override {
    std::vector<std::size_t> cells;
    std::vector<double> roots;
    for (std::size_t cell = 0; cell < observed.terms.values.size(); ++cell) {
      const double f = observed.terms.values[cell];
      if (!std::isnan(f)) cells.push_back(cell), roots.push_back(std::sqrt(std::max(f, 0.0)));
    }
    Grid draws(static_cast<Index>(terms.size()), static_cast<Index>(cells.size()));
    for (Index r = 0; r < draws.rows; ++r) {
      for (Index k = 0; k < draws.cols; ++k) {
        const double f = terms[r].values[cells[k]];
        draws(r, k) = f > 0 ? std::sqrt(f) : 0.0;
      }
    }
    const UnitVerdicts verdicts = judge_units(draws, roots, Tail::upper, {});
    Grid pvalues = observed.terms;
    for (std::size_t k = 0; k < cells.size(); ++k) pvalues.values[cells[k]] = verdicts.pvalues[k];
    report_pairs(observed, std::move(pvalues));
  }

  NullModel null_model(const Outcome&) const override {
    NullModel model;
    model.kind = NullModel::Kind::own_past;
    return model;
  }

 private:
  /// Fills in all that follows from the pairs' p-values. A unit's own is Bonferroni's bound.
  static void report_pairs(Outcome& outcome, Grid pvalues) {
    std::vector<double> bounds(pvalues.cols), significant(pvalues.cols), causes(pvalues.cols);
    for (Index effect = 0; effect < pvalues.cols; ++effect) {
      double smallest = 1;
      for (Index cause = 0; cause < pvalues.rows; ++cause) {
        const double p = pvalues(cause, effect);
        if (!std::isnan(p))
          smallest = std::min(smallest, p), significant[effect] += p < 0.05, ++causes[effect];
      }
      bounds[effect] = std::clamp(smallest * causes[effect], 1e-300, 1.0);
    }
    outcome.details.back().second = mean_of(significant) / mean_of(causes);
    outcome.units[1].second = std::move(bounds);
    outcome.units.back().second = std::move(significant);
    outcome.tables.back().second = std::move(pvalues);
  }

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
    traits.pilot = 99, traits.fitted_pilot = true;
    return traits;
  }

  bool in_differences_;
};

}  // namespace

StatisticPtr granger(const Options& options, bool in_differences) {
  return std::make_shared<Granger>(options, in_differences);
}

}  // namespace panelroots
