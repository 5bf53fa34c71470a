// Granger (1969) causality between every ordered pair of units.
#include "dependence/causality.hpp"
#include "inference/unit_distributions.hpp"
#include "panel/key.hpp"
#include "panel/prepare.hpp"
#include "panelroots/dependence.hpp"
#include "regression/adf.hpp"
#include "statistic/formula.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

constexpr Index kMostGrangerUnits = 2000;  // the result holds two N x N tables

class Granger final : public Formula<Granger> {
 public:
  Granger(const Options& options, bool in_differences)
      : Formula(options, describe(in_differences)), in_differences_(in_differences) {
    if (options.lag_rule == LagRule::fixed &&
        std::count(options.lags.begin(), options.lags.end(), 0) > 0) {
      throw OptionError("lags", "must be at least 1 for granger");
    }
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Index units = panel.units();
    if (units > kMostGrangerUnits)
      throw DataError(Cause::too_many_units,
                      "has more than 2,000 units, too many pairs for granger");
    if (kSingle<Real> && units * units > 250'000) throw DataError("must be drawn whole");
    std::optional<LagPlan> plan;
    if (options().lag_rule != LagRule::fixed) plan.emplace(panel.coverage(), options());
    Columns<Real> levels(panel.periods(), units), changes(panel.periods(), units), f(units, units);
    std::vector<Real> lags(units);
    panel.for_each_unit([&](Unit<Real>& unit) {
      Series<Real> y = unit.series(0, options().terms_of(unit.index) == 0);
      lags[unit.index] = plan ? order(y, unit.index, *plan) : options().lags_of(unit.index);
      if (in_differences_) y = differences(y);
      levels.store(unit.index, y), changes.store(unit.index, differences(y));
    });
    const auto series_of = [&](Unit<Real>& unit, Index i) {
      return Series<Real>{
          levels[i], {panel.coverage().runs(i), in_differences_}, &unit, changes[i]};
    };
    Grid pvalues(context.detailed ? units : 0, units, kMissing);
    std::vector<double> rows_used(context.detailed ? units : 0);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Index effect = unit.index;
      const int terms = options().terms_of(effect);
      std::fill_n(f[effect], units, kMissing);
      Real causes = 0;
      for_each_value(lags[effect], [&](int p, const Real& mask) {
        for (Index cause = 0; cause < units; ++cause) {
          const typename Workspace<Real>::Scope scope(unit);
          const Series<Real> y = series_of(unit, effect), x = series_of(unit, cause);
          const Rows rows = common_rows(unit, y.rows.needing(p), x.rows.needing(p, -1));
          if (cause == effect || rows.count() < terms + 2 * p + kFewestDegrees) continue;
          const Fit<Real> fit = causal_regression(y, x, terms, p, rows).fit();
          const Real counted = if_above(fit.rank, fit.size - 1, mask, 0),
                     ratio = causal_wald(fit, p) / p;
          unit.require(if_above(counted, 0, fit.rank - fit.size, 1), [] {
            return UnitFault{
                Cause::no_variation,
                "is fitted exactly by past values, as when it stays at a floor, so no F "
                "ratio exists"};
          });
          f[effect][cause] = if_above(counted, 0, ratio, f[effect][cause]);
          causes += counted;
          if (!context.detailed || largest(counted) == 0) continue;
          rows_used[effect] = std::max<double>(rows_used[effect], rows.count());
          pvalues(cause, effect) = f_sf(Lane{}(ratio), p, rows.count() - fit.size);
        }
      });
      unit.require(causes, [] {
        return UnitFault{Cause::too_short,
                         "shares too few periods with, or is collinear with, every other unit"};
      });
    });
    finish_lanes(panel, context, [&](Lane lane) {
      const Eigen::ArrayXXd all = f.matrix(lane);
      const Eigen::ArrayXd sums = all.isNaN().select(0, all).colwise().sum(),
                           causes = (all == all).cast<double>().colwise().sum();
      Outcome outcome;
      outcome.values = {sums.sum() / causes.sum()};
      outcome.terms = to_grid(all.matrix());
      if (!context.detailed) return outcome;
      outcome.units = {{"statistic", by_unit(units, [&](Index i) { return sums[i] / causes[i]; })},
                       {"pvalue", {}},
                       {"lags", by_unit(units, [&](Index i) { return lane(lags[i]); })},
                       {"nobs", rows_used},
                       {"significant_causes", {}}};
      outcome.details = {{"pairs", causes.sum()}, {"share_significant", 0}};
      outcome.tables = {{"f_statistics", outcome.terms}, {"pvalues", {}}};
      report_pairs(outcome, std::move(pvalues));
      return outcome;
    });
  }

  int panels_held() const override { return 2; }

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
    Eigen::MatrixXf draws(cells.size(), terms.size());
    for (Index r = 0; r < draws.cols(); ++r) {
      for (Index k = 0; k < draws.rows(); ++k) {
        const double f = terms[r].values[cells[k]];
        draws(k, r) = f > 0 ? static_cast<float>(std::sqrt(f)) : 0;
      }
    }
    const UnitPvalues found = pvalues_of_units(draws, roots, Tail::upper, {});
    Grid pvalues = observed.terms;
    for (std::size_t k = 0; k < cells.size(); ++k) pvalues.values[cells[k]] = found.pvalues[k];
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
  template <class Real>
  Real order(const Series<Real>& y, Index unit, const LagPlan& plan) const {
    Adf<Real> adf(y, options().terms_of(unit), plan.lags[unit]);
    const Real lags = adf.estimate(adf.add_level().complete().choose(options())).lags;
    return greater(lesser(lags + !in_differences_, (y.rows.count() - 6) / 4), 1);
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
