// Smeekes and Taylor (2012): the strongest of four Dickey-Fuller tests in each unit, for users who
// know neither the trend nor the initial value. The panel statistic is the units' mean.
#include <algorithm>
#include <cmath>

#include "panel/key.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"
#include "unitroot/each_unit.hpp"

namespace panelroots {

namespace {

/// The ratios, in the order of the columns of Outcome::terms.
constexpr const char* kUnionRatios[] = {"ols_c", "gls_c", "ols_ct", "gls_ct"};
constexpr UnitRootDistribution kUnionDistributions[] = {
    UnitRootDistribution::df_constant, UnitRootDistribution::gls_constant,
    UnitRootDistribution::df_linear, UnitRootDistribution::gls_linear};
constexpr Index kUnionWidth = 4;

/// The size of each ratio's null quantile, a row a unit.
struct UnionScales {
  Grid sizes;
};

class Union final : public Formula<Union> {
 public:
  Union(const Options& options, double quantile)
      : Formula(options, describe(quantile)), quantile_(quantile) {
    if (!(quantile >= 0.01 && quantile <= 0.25)) {
      throw OptionError("quantile", "must lie between 0.01 and 0.25");
    }
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Options plain = without_trend(options());
    const LagPlan plan(panel.coverage(), plain);
    ByLane<Real, Ratios> units(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Series<Real> y = unit.series(0);
      Real t[kUnionWidth], lags[2];
      for (int terms = 1; terms <= 2; ++terms) {  // GLS has the lags that are chosen for OLS
        const typename Workspace<Real>::Scope scope(unit);
        Adf<Real> ols(detrended(y, terms), 0, plan.lags[unit.index]);
        const Orders<Real> orders = ols.add_level().complete().choose(plain);
        Adf<Real> gls(gls_detrended(y, terms), 0, static_cast<int>(largest(orders.lags)));
        t[2 * terms - 2] = ols.estimate(orders).t_ratio();
        t[2 * terms - 1] = gls.add_level().complete().estimate(orders).t_ratio();
        lags[terms - 1] = orders.lags;
      }
      units.set(unit.index, [&](Lane of) {
        return Ratios{
            {of(t[0]), of(t[1]), of(t[2]), of(t[3])}, of.whole(lags[0]), of.whole(lags[1])};
      });
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome = finish(units[lane], panel.coverage(), context);
      if (context.detailed) outcome.capped = plan.capped;
      return outcome;
    });
  }

  void learn_null(Outcome& observed, const std::vector<Grid>& terms) const override {
    constexpr double kSmallestScale = 0.1;
    Grid sizes(observed.terms.rows, kUnionWidth);
    std::vector<double> draws(terms.size());
    const auto place =
        draws.begin() + std::max<Index>(0, std::lround(quantile_ * (draws.size() + 1)) - 1);
    for (std::size_t cell = 0; cell < sizes.values.size(); ++cell) {
      for (std::size_t r = 0; r < draws.size(); ++r) draws[r] = terms[r].values[cell];
      std::nth_element(draws.begin(), place, draws.end());
      sizes.values[cell] = std::max(-*place, kSmallestScale);
    }
    unite(observed, sizes);
    observed.units.front().second = observed.unit_statistics;
    observed.tables.front().second = sizes;
    observed.state = UnionScales{std::move(sizes)};
  }

 private:
  struct Ratios {
    double t[kUnionWidth];
    int lags, lags_ct;
  };

  Outcome finish(const std::vector<Ratios>& ratios, const Coverage& coverage,
                 const Context& context) const {
    const Index units = coverage.units();
    Outcome outcome;
    outcome.terms = Grid(units, kUnionWidth);
    for (Index i = 0; i < units; ++i) std::copy_n(ratios[i].t, kUnionWidth, outcome.terms.row(i));
    if (context.observed) {
      unite(outcome, state_of<UnionScales>(*context.observed).sizes);
      return outcome;
    }
    const auto rows = [&](Index i) { return coverage.count(i, ratios[i].lags + 1); };
    const auto length = [&](Index i) { return rows(i) + ratios[i].lags; };
    Grid sizes(units, kUnionWidth);  // those of Gaussian walks, until a null has been drawn
    for (Index i = 0; i < units; ++i) {
      for (Index j = 0; j < kUnionWidth; ++j) {
        sizes(i, j) = i > 0 && length(i) == length(i - 1)
                          ? sizes(i - 1, j)
                          : -unit_root_curve(kUnionDistributions[j], length(i)).quantile(quantile_);
      }
    }
    unite(outcome, sizes);
    outcome.state = UnionScales{sizes};
    if (!context.detailed) return outcome;
    outcome.units = {{"statistic", outcome.unit_statistics}};
    for (Index j = 0; j < kUnionWidth; ++j)
      outcome.units.emplace_back(kUnionRatios[j],
                                 by_unit(units, [&](Index i) { return ratios[i].t[j]; }));
    outcome.units.insert(outcome.units.end(),
                         {{"lags", by_unit(units, [&](Index i) { return ratios[i].lags; })},
                          {"lags_ct", by_unit(units, [&](Index i) { return ratios[i].lags_ct; })},
                          {"nobs", by_unit(units, rows)}});
    outcome.tables = {{"scales", std::move(sizes)}};
    return outcome;
  }

  static void unite(Outcome& outcome, const Grid& sizes) {
    outcome.unit_statistics = by_unit(sizes.rows, [&](Index i) {
      double least = HUGE_VAL;
      for (Index j = 0; j < kUnionWidth; ++j)
        least = std::min(least, outcome.terms(i, j) / sizes(i, j));
      return least;
    });
    outcome.values = {mean_of(outcome.unit_statistics)};
  }

  static Traits describe(double quantile) {
    Traits traits{make_key(std::string("union"), quantile), {{"union"}}};
    traits.has_formula = false;
    traits.min_units = 1;
    traits.pilot = 199;
    traits.cost = 6;
    return traits;
  }

  double quantile_;
};

}  // namespace

StatisticPtr union_test(const Options& options, double quantile) {
  return std::make_shared<Union>(options, quantile);
}

}  // namespace panelroots
