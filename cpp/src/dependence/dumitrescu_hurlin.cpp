// Dumitrescu and Hurlin (2012): the mean of the units' Wald statistics for Granger causality.
#include "dependence/causality.hpp"
#include "panel/conventions.hpp"
#include "panel/prepare.hpp"
#include "panelroots/dependence.hpp"
#include "regression/lag_choice.hpp"
#include "statistic/formula.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

constexpr int kWaldDegrees = 5;  // the fewest at which a Wald statistic has a variance

class DumitrescuHurlin final : public Formula<DumitrescuHurlin> {
 public:
  explicit DumitrescuHurlin(const Options& options) : Formula(options, describe(options)) {
    const bool fixed = options.lag_rule == LagRule::fixed;
    if (fixed ? std::count(options.lags.begin(), options.lags.end(), 0) > 0
              : options.max_lags == 0) {
      throw OptionError(fixed ? "lags" : "max_lags", "must be at least 1 for dumitrescu_hurlin");
    }
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Sample& sample = panel.sample;
    if (sample.x.size() != 1) {
      throw OptionError("x", "must be one variable for dumitrescu_hurlin; test each by turns");
    }
    require_matching_units(sample);
    if (context.detailed) screen_units(sample.x[0], 1);
    const CoveragePtr coverage = intersection(sample.y.coverage, panel.coverage(1));
    std::vector<Index> capped;
    const std::vector<Real> lags = orders(panel, *coverage, capped);
    ByLane<Real> walds(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Series<Real> y = with_changes(unit.series(0)), x = with_changes(unit.series(1));
      for_each_value(lags[unit.index], [&](int p, const Real& mask) {
        const Rows rows = rows_of(*coverage, unit.index).needing(p);
        if (rows.count() < 2 * p + 1 + kWaldDegrees) {
          throw UnitFault{Cause::too_short, "is too short: " + std::to_string(rows.count()) +
                                                " usable row(s), where " +
                                                std::to_string(2 * p + 1 + kWaldDegrees) +
                                                " are needed"};
        }
        const Regression<Real> regression = causal_regression(y, x, 1, p, rows);
        const Fit<Real> fit = regression.fit();
        regression.require_sound(fit);
        walds.store(unit.index, causal_wald(fit, p), 1, mask);
      });
    });
    finish_lanes(panel, context, [&](Lane lane) {
      const Index units = panel.units();
      const auto rows = [&](Index i) { return coverage->count(i, lane.whole(lags[i])); };
      Outcome outcome;
      outcome.terms = Grid(units, kTerms);
      outcome.unit_statistics = walds[lane];
      for (Index i = 0; i < units; ++i) {
        const double p = lane(lags[i]), f = rows(i) - 2 * p - 1;
        double* terms = outcome.terms.row(i);
        terms[kWald] = walds[lane][i], terms[kLags] = p;
        terms[kMean] = p * f / (f - 2);
        terms[kVariance] = 2 * p * f * f * (f + p - 2) / ((f - 2) * (f - 2) * (f - 4));
      }
      outcome.values = combine(sum_terms(outcome.terms, 0, units).data(), units);
      if (!context.detailed) return outcome;
      const auto pvalue = [&](Index i) {
        const double p = lane(lags[i]);
        return std::max(f_sf(walds[lane][i] / p, p, rows(i) - 2 * p - 1), 1e-300);
      };
      outcome.units = {{"statistic", outcome.unit_statistics},
                       {"pvalue", by_unit(units, pvalue)},
                       {"lags", by_unit(units, [&](Index i) { return lane(lags[i]); })},
                       {"nobs", by_unit(units, rows)}};
      outcome.details = {{"w_bar", mean_of(outcome.unit_statistics)}};
      outcome.capped = capped;
      return outcome;
    });
  }

  std::vector<double> combine(const double* sums, Index) const override {
    return {(sums[kWald] - sums[kMean]) / std::sqrt(sums[kVariance]),
            (sums[kWald] - sums[kLags]) / std::sqrt(2 * sums[kLags])};
  }

 private:
  enum { kWald, kMean, kVariance, kLags, kTerms };

  /// A rule picks one order for the panel, as Lopez and Weber (2017) do: by the sum of the units'
  /// criteria, each on the rows of its largest candidate. A short unit stops at what it allows.
  template <class Real>
  std::vector<Real> orders(Panel<Real>& panel, const Coverage& coverage,
                           std::vector<Index>& capped) const {
    std::vector<Real> allowed(panel.units());
    for (Index i = 0; i < panel.units(); ++i) allowed[i] = options().lags_of(i);
    if (options().lag_rule == LagRule::fixed) return allowed;
    const int longest = panel.coverage().longest();
    const int most = std::max(1, std::min(wanted_lags(options(), 0, longest), (longest - 6) / 3));
    const LagChooser chooser(options());
    // Each order's criterion less the first's; for "t-stat", of -2 log likelihood.
    const std::vector<Real> totals = panel.sum_units(most, [&](Unit<Real>& unit, Real* out) {
      int top = most;
      while (top > 1 && coverage.count(unit.index, top) < 2 * top + 1 + kWaldDegrees) --top;
      Real& own = allowed[unit.index] = top;
      if (top == 1 || !options().selects_lags()) return;
      const Rows rows = rows_of(coverage, unit.index).needing(top);
      const Fit<Real> fit = causal_regression(with_changes(unit.series(0)),
                                              with_changes(unit.series(1)), 1, top, rows, true)
                                .fit();
      own = by_lane<Real>(
          [&](Lane lane) { return std::clamp((lane.whole(fit.rank) - 1) / 2, 1, top); });
      const double n = rows.count();
      Real score = 0;
      for (int p = 2; p <= most; out[p++ - 1] += score) {
        if (p > top) continue;
        const Real ratio = fit.rss_by[2 * p + 1] / fit.rss_by[3];
        score = if_above(own, p - 1,
                         chooser.tests_last_lag()
                             ? (n - 2 * own) * logarithm(ratio)
                             : n * chooser.score<Real>(n * ratio, n, 2 * p - 2, 0, 0),
                         score);
      }
    });
    const Real order = by_lane<Real>([&](Lane lane) {
      int best = most;
      for (; chooser.tests_last_lag() && best > 1; --best) {
        const auto have = std::count_if(allowed.begin(), allowed.end(),
                                        [&](const Real& top) { return lane(top) >= best; });
        if (have > 0 && chi_square_sf(greater(0.0, lane(totals[best - 2] - totals[best - 1])),
                                      2.0 * have) < 0.05)
          break;
      }
      for (int p = most; options().selects_lags() && !chooser.tests_last_lag() && p > 0; --p)
        best = lane(totals[p - 1]) <= lane(totals[best - 1]) ? p : best;
      return best;
    });
    for (Index i = 0; i < panel.units(); ++i) {
      if (smallest(allowed[i]) < most) capped.push_back(i);
      allowed[i] = lesser(allowed[i], order);
    }
    return allowed;
  }

  static Traits describe(const Options& options) {
    const Tail tail = conventions_of(options.compat).causality_two_sided ? Tail::both : Tail::upper;
    Traits traits{"dumitrescu-hurlin", {{"z_tilde", tail}, {"z_bar", tail}}};
    traits.null = NullModel::Kind::own_past;
    traits.additive = !options.selects_lags();
    traits.demeans_x = true;
    traits.unit_tail = Tail::upper;
    traits.min_units = 1;
    traits.cost = options.selects_lags() ? 15 : 5;
    return traits;
  }
};

}  // namespace

StatisticPtr dumitrescu_hurlin(const Options& options) {
  return std::make_shared<DumitrescuHurlin>(options);
}

}  // namespace panelroots
