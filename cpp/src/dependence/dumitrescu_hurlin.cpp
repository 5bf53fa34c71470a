// Dumitrescu and Hurlin (2012): the mean of the units' Wald statistics for Granger causality.
#include <algorithm>
#include <cmath>

#include "panel/conventions.hpp"
#include "panel/prepare.hpp"
#include "panelroots/dependence.hpp"
#include "regression/lag_choice.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

constexpr int kWaldDegrees = 5;  // the fewest at which a Wald statistic has a variance

/// One unit's y and x, in the periods that have both.
struct CausalPair {
  CausalPair(const Sample& sample, Index unit)
      : y(series_of(sample.y, unit, true)), x(series_of(sample.x[0], unit, true)) {
    y += 0 * x;
    x += 0 * y;
  }

  /// The lags of y and then those of x, or with `nested` the two by turns.
  Design design(int lags, bool nested) const {
    Design result(y.size(), 1);
    for (int lag = 1; nested && lag <= lags; ++lag) result.add(y, lag).add(x, lag);
    if (!nested) result.add_lags(y, 1, lags).add_lags(x, 1, lags);
    result.add(y).feasible();
    return result;
  }

  Vector y, x;
};

Index wald_degrees(const Design& design) {
  return static_cast<Index>(design.rows().size()) - design.columns() + 1;
}

class DumitrescuHurlin final : public Statistic {
 public:
  explicit DumitrescuHurlin(const Options& options) : Statistic(options, describe(options)) {
    const bool fixed = options.lag_rule == LagRule::fixed;
    if (fixed ? std::count(options.lags.begin(), options.lags.end(), 0) > 0
              : options.max_lags == 0) {
      throw std::invalid_argument(std::string(fixed ? "lags" : "max_lags") +
                                  " must be at least 1 for dumitrescu_hurlin");
    }
  }

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    if (sample.x.size() != 1) {
      throw std::invalid_argument(
          "x must be one variable for dumitrescu_hurlin; test each by turns");
    }
    require_matching_units(sample);
    if (context.detailed) screen_units(sample.x[0], 1);
    const Index units = sample.y.units();
    Outcome outcome;
    const std::vector<double> lags = orders(sample, context, outcome.capped);
    outcome.terms = Grid(units, kTerms);
    outcome.unit_statistics.resize(units);
    std::vector<double> rows(units);
    for_each_unit(units, sample.y.periods(), context.execution, [&](Index i) {
      const int p = static_cast<int>(lags[i]);
      const CausalPair pair(sample, i);
      Design design = pair.design(p, false);
      rows[i] = static_cast<double>(design.rows().size());
      const double f = static_cast<double>(wald_degrees(design));
      if (f < kWaldDegrees) {
        throw UnitFault{Cause::too_short, "is too short: " + std::to_string(design.rows().size()) +
                                              " usable row(s), where " +
                                              std::to_string(2 * p + 1 + kWaldDegrees) +
                                              " are needed"};
      }
      const LeastSquares fit(design.build());
      require_sound(fit, 2 * p + 1);
      double* terms = outcome.terms.row(i);
      outcome.unit_statistics[i] = terms[kWald] = f * (fit.rss(p + 1) / fit.rss(2 * p + 1) - 1);
      terms[kMean] = p * f / (f - 2);
      terms[kVariance] = 2 * p * f * f * (f + p - 2) / ((f - 2) * (f - 2) * (f - 4));
      terms[kLags] = p;
    });
    outcome.values = combine(sum_terms(outcome.terms, 0, units).data(), units);
    if (!context.detailed) return outcome;
    const auto pvalue = [&](Index i) {
      const double f = outcome.unit_statistics[i] / lags[i];
      return std::max(f_sf(f, lags[i], rows[i] - 2 * lags[i] - 1), 1e-300);
    };
    outcome.units = {{"statistic", outcome.unit_statistics},
                     {"pvalue", by_unit(units, pvalue)},
                     {"lags", lags},
                     {"nobs", rows}};
    outcome.details = {{"w_bar", mean_of(outcome.unit_statistics)}};
    return outcome;
  }

  std::vector<double> combine(const double* sums, Index) const override {
    return {(sums[kWald] - sums[kMean]) / std::sqrt(sums[kVariance]),
            (sums[kWald] - sums[kLags]) / std::sqrt(2 * sums[kLags])};
  }

 private:
  enum { kWald, kMean, kVariance, kLags, kTerms };

  /// A rule picks one order for the panel, as Lopez and Weber (2017) do: by the sum of the units'
  /// criteria, each on the rows of its largest candidate. A short unit stops at what it allows.
  std::vector<double> orders(const Sample& sample, const Context& context,
                             std::vector<Index>& capped) const {
    const Index units = sample.y.units();
    if (options().lag_rule == LagRule::fixed)
      return by_unit(units, [&](Index i) { return options().lags_of(i); });
    const int longest = sample.y.coverage->longest();
    const int most = std::max(1, std::min(wanted_lags(options(), 0, longest), (longest - 6) / 3));
    const LagChooser chooser(options());
    std::vector<int> allowed(units, most);
    Matrix scores = Matrix::Zero(most, units);  // for "t-stat", -2 log likelihood
    for_each_unit(units, sample.y.periods(), context.execution, [&](Index i) {
      const CausalPair pair(sample, i);
      int& top = allowed[i];
      while (top > 1 && wald_degrees(pair.design(top, true)) < kWaldDegrees) --top;
      if (top == 1 || !options().selects_lags()) return;
      const LeastSquares fit(pair.design(top, true).build());
      top = static_cast<int>(std::clamp<Index>((fit.rank() - 1) / 2, 1, top));
      for (int p = 1; p <= most; ++p) {
        const Index k = 2 * std::min(p, top) + 1, n = fit.rows();
        scores(p - 1, i) = chooser.tests_last_lag() ? (n - 2 * top) * std::log(fit.rss(k))
                                                    : n * chooser.score(fit.rss(k), n, k, 0, 0);
      }
    });
    const Vector total = scores.rowwise().sum();
    Index order = most;
    if (chooser.tests_last_lag()) {
      for (; order > 1; --order) {
        const auto have =
            std::count_if(allowed.begin(), allowed.end(), [&](int top) { return top >= order; });
        if (have > 0 && chi_square_sf(total[order - 2] - total[order - 1], 2.0 * have) < 0.05)
          break;
      }
    } else if (options().selects_lags()) {
      order = 1 + (std::min_element(total.begin(), total.end()) - total.begin());
    }
    for (Index i = 0; i < units; ++i) {
      if (allowed[i] < most) capped.push_back(i);
    }
    return by_unit(units, [&](Index i) { return std::min<Index>(order, allowed[i]); });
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
