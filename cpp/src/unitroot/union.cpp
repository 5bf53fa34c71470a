// Smeekes and Taylor (2012): the strongest of four Dickey-Fuller tests in each unit, for users who
// know neither the trend nor the initial value. The panel statistic is the units' mean.
#include <algorithm>
#include <cmath>

#include "panel/key.hpp"
#include "regression/series.hpp"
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

class Union final : public Statistic {
 public:
  Union(const Options& options, double quantile)
      : Statistic(options, describe(quantile)), quantile_(quantile) {
    if (!(quantile >= 0.01 && quantile <= 0.25)) {
      throw std::invalid_argument("quantile must lie between 0.01 and 0.25");
    }
  }

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Index units = sample.y.units();
    Outcome outcome;
    outcome.terms = Grid(units, kUnionWidth);
    const AdfFits level = test_pair(sample.y, 1, context, outcome.terms);
    const AdfFits line = test_pair(sample.y, 2, context, outcome.terms);
    if (context.observed) {
      unite(outcome, state_of<UnionScales>(*context.observed).sizes);
      return outcome;
    }
    Grid sizes(units, kUnionWidth);  // those of Gaussian walks, until a null has been drawn
    for (Index i = 0; i < units; ++i) {
      const int rows = level.fits[i].rows + level.fits[i].lags;
      const bool same = i > 0 && rows == level.fits[i - 1].rows + level.fits[i - 1].lags;
      for (Index j = 0; j < kUnionWidth; ++j)
        sizes(i, j) = same ? sizes(i - 1, j)
                           : -unit_root_curve(kUnionDistributions[j], rows).quantile(quantile_);
    }
    unite(outcome, sizes);
    outcome.state = UnionScales{std::move(sizes)};
    if (!context.detailed) return outcome;
    outcome.units = {{"statistic", outcome.unit_statistics}};
    for (Index j = 0; j < kUnionWidth; ++j) {
      outcome.units.emplace_back(kUnionRatios[j],
                                 by_unit(units, [&](Index i) { return outcome.terms(i, j); }));
    }
    outcome.units.insert(outcome.units.end(),
                         {{"lags", by_unit(units, [&](Index i) { return level.fits[i].lags; })},
                          {"lags_ct", by_unit(units, [&](Index i) { return line.fits[i].lags; })},
                          {"nobs", by_unit(units, [&](Index i) { return level.fits[i].rows; })}});
    outcome.capped = level.capped;
    outcome.tables = {{"scales", state_of<UnionScales>(outcome).sizes}};
    return outcome;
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
  /// Writes the OLS and GLS ratios for these deterministics. Both have the lags chosen for OLS.
  AdfFits test_pair(const Variable& y, int terms, const Context& context, Grid& ratios) const {
    Matrix ols(y.periods(), y.units()), gls = ols;
    for_each_unit(y.units(), y.periods(), context.execution, [&](Index i) {
      const Vector series = series_of(y, i, true);
      ols.col(i) = detrended(series, terms);
      gls.col(i) = gls_detrended(series, terms);
    });
    const Options plain = without_trend(options());
    AdfFits first = fit_adf({view_of(ols), y.coverage}, plain, {}, context.execution);
    const AdfFits second = fit_adf({view_of(gls), y.coverage},
                                   with_lags(plain, lags_of(first.fits)), {}, context.execution);
    for (Index i = 0; i < y.units(); ++i) {
      ratios(i, 2 * terms - 2) = t_ratio(first.fits[i]);
      ratios(i, 2 * terms - 1) = t_ratio(second.fits[i]);
    }
    return first;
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
