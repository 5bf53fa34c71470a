// Hansen's (1995) covariate-augmented test, and its panel form (Costantini and Lupi 2013).
#include <algorithm>

#include "panel/key.hpp"
#include "regression/correlation.hpp"
#include "regression/covariates.hpp"
#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"
#include "unitroot/each_unit.hpp"
#include "unitroot/hartung.hpp"

namespace panelroots {

namespace {

struct CovariateFindings {
  double share;            ///< of the variance of dy that the covariates explain
  double rho2;             ///< of the first unit
  bool dependent = false;  ///< the CD test asks for Hartung's correction
};

class CovariateAugmented : public Statistic {
 public:
  CovariateAugmented(const Options& options, const Covariates& covariates, Traits traits)
      : Statistic(options, describe(covariates, std::move(traits))), covariates_(covariates) {}

  /// The covariates are as strong as in the data, to the nearest tenth so that nulls are shared.
  NullModel null_model(const Outcome& observed) const override {
    NullModel model = Statistic::null_model(observed);
    model.covariate_share =
        std::clamp(std::round(10 * state_of<CovariateFindings>(observed).share) / 10, 0.0, 0.9);
    return model;
  }

 protected:
  /// Leaves each unit's probit in `unit_statistics`, and its t-ratio in `unit_values`.
  Outcome fit_units(const Sample& sample, const Context& context, Matrix* residuals) const {
    OwnedSample owned(sample);
    prepare_covariates(owned, options(), covariates_, context.execution);
    const Index units = sample.y.units();
    std::vector<UnitFit> fits(units);
    std::vector<double> rho2(units), ratio(units), critical(units), x_lags(units), x_leads(units);
    std::vector<char> capped(units);
    Outcome outcome;
    outcome.unit_values.resize(units);
    outcome.unit_statistics.resize(units);
    for_each_unit(units, sample.y.periods(), context.execution, [&](Index i) {
      const CovariateRegression regression(owned.sample(), i, options(), covariates_);
      const auto estimate = regression.estimate(context.detailed);
      const QuantileCurve curve =
          owned.sample().x.empty() ? UnitCurves(options(), UnitTest::adf).of(i, estimate.fit.rows)
                                   : hansen_curve(estimate.rho2, options().trend_of(i));
      outcome.unit_values[i] = t_ratio(estimate.fit);
      outcome.unit_statistics[i] = curve.probit(outcome.unit_values[i]);
      if (residuals) residuals->col(i) = estimate.residuals;
      rho2[i] = estimate.rho2;
      ratio[i] = estimate.variance_ratio;
      if (!context.detailed) return;
      fits[i] = estimate.fit;
      critical[i] = curve.quantile(0.05);
      x_lags[i] = regression.orders().x_lags;
      x_leads[i] = regression.orders().x_leads;
      capped[i] = regression.capped();
    });
    const CovariateFindings findings{std::max(0.0, 1 - mean_of(ratio)), rho2[0]};
    outcome.state = findings;
    if (!context.detailed) return outcome;
    report_fits(outcome, outcome.unit_values, fits);
    report_roots(outcome, fits);
    outcome.units.insert(
        outcome.units.end(),
        {{"pvalue",
          by_unit(units, [&](Index i) { return probability_of(outcome.unit_statistics[i]); })},
         {"critical_5", critical},
         {"rho2", rho2},
         {"x_lags", x_lags},
         {"x_leads", x_leads}});
    outcome.details = {{"covariate_share", findings.share}};
    if (units == 1) {
      outcome.details.insert(outcome.details.end(), {{"lags", fits[0].lags},
                                                     {"x_lags", x_lags[0]},
                                                     {"x_leads", x_leads[0]},
                                                     {"rho2", rho2[0]},
                                                     {"nobs", fits[0].rows}});
    }
    outcome.capped = flagged_units(capped);
    return outcome;
  }

 private:
  static Traits describe(const Covariates& covariates, Traits traits) {
    traits.key = make_key(traits.key, covariates.source, covariates.lags, covariates.leads);
    traits.null = NullModel::Kind::covariates;
    traits.cost = 25;
    return traits;
  }

  Covariates covariates_;
};

class HansenCadf final : public CovariateAugmented {
 public:
  HansenCadf(const Options& options, const Covariates& covariates)
      : CovariateAugmented(options, covariates, describe()) {}

  /// The t-ratio's distribution depends on rho^2, so replications are compared by their probits.
  Outcome evaluate(const Sample& sample, const Context& context) const override {
    if (sample.y.units() > 1)
      throw DataError(Cause::not_one_series, "must be a single series; pcadf tests a panel");
    Outcome outcome = fit_units(sample, context, nullptr);
    outcome.values = outcome.unit_values;
    outcome.pivots = outcome.unit_statistics;
    return outcome;
  }

  Distribution distribution(std::size_t, const Outcome& observed) const override {
    return curve_distribution(curve(observed));
  }

  double from_pivot(double pivot, const Outcome& observed) const override {
    return curve(observed).quantile(probability_of(pivot));
  }

 private:
  QuantileCurve curve(const Outcome& observed) const {
    return hansen_curve(state_of<CovariateFindings>(observed).rho2, options().trend_of(0));
  }

  static Traits describe() {
    Traits traits{"hansen", {{"cadf"}}};
    traits.min_units = 1;
    return traits;
  }
};

class PanelCadf final : public CovariateAugmented {
 public:
  PanelCadf(const Options& options, const Covariates& covariates,
            const ProbitCombination& combination)
      : CovariateAugmented(options, covariates, describe()), combination_(combination) {
    if (!(combination.cd_level >= 0 && combination.cd_level <= 1)) {
      throw std::invalid_argument("cd_level must lie between 0 and 1");
    }
    if (!(combination.kappa > 0 && combination.kappa < 1e6))
      throw std::invalid_argument("kappa must be positive");
    for (double weight : combination.weights) {
      if (!(weight > 0 && weight < 1e100))
        throw std::invalid_argument("weights must be positive and finite");
    }
  }

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Index units = sample.y.units();
    if (!combination_.weights.empty() && static_cast<Index>(combination_.weights.size()) != units) {
      throw std::invalid_argument("weights must have one entry per unit");
    }
    if (context.units_only) return fit_units(sample, context, nullptr);
    Matrix residuals(sample.y.periods(), units);
    Outcome outcome = fit_units(sample, context, &residuals);
    const double cd = pair_sums(residuals, false, context.execution).cd();
    const double cd_pvalue = normal_distribution(Tail::both).pvalue(cd);
    const bool dependent = cd_pvalue < combination_.cd_level || combination_.cd_level == 1;
    std::any_cast<CovariateFindings&>(outcome.state).dependent = dependent;
    outcome.values = {combine_probits(outcome.unit_statistics, dependent)};
    if (context.detailed) {
      outcome.details.insert(outcome.details.end(),
                             {{"cd", cd},
                              {"cd_pvalue", cd_pvalue},
                              {"hartung", dependent},
                              {"probit_correlation",
                               hartung_correlation(variance_of(outcome.unit_statistics), units)}});
    }
    return outcome;
  }

  /// Hansen's distribution ignores lag selection and small samples. The error is small for one
  /// unit, but counts sqrt(N) times here, so the probits are corrected before they are combined. A
  /// covariate that all units share also correlates their probits, though not their residuals.
  void calibrate(Outcome& outcome, const UnitDistributions& unit_distributions,
                 bool detailed) const override {
    const std::size_t units = outcome.unit_statistics.size();
    const auto probits = by_unit(units, [&](Index i) {
      return unit_distributions.of(i).probit(outcome.unit_statistics[i]);
    });
    outcome.pivots = {combine_probits(probits, state_of<CovariateFindings>(outcome).dependent,
                                      unit_distributions.correlation)};
    if (detailed) outcome.details.emplace_back("calibrated_statistic", outcome.pivots[0]);
    Statistic::calibrate(outcome, unit_distributions, detailed);
  }

  double from_pivot(double pivot, const Outcome& observed) const override {
    return pivot + observed.values[0] - compared_values(observed)[0];
  }

 private:
  static double variance_of(const std::vector<double>& z) {
    const double mean = mean_of(z);
    double squares = 0;
    for (double value : z) squares += (value - mean) * (value - mean);
    return squares / static_cast<double>(z.size() - 1);
  }

  /// Choi's inverse normal, or equation 10.
  double combine_probits(const std::vector<double>& z, bool dependent,
                         double correlation = 0) const {
    double sum = 0, weights = 0, squares = 0;
    for (std::size_t i = 0; i < z.size(); ++i) {
      const double w = combination_.weights.empty() ? 1.0 : combination_.weights[i];
      sum += w * z[i];
      weights += w;
      squares += w * w;
    }
    if (!dependent) return sum / std::sqrt(squares + correlation * (weights * weights - squares));
    return hartung(sum, weights, squares, variance_of(z), static_cast<Index>(z.size()),
                   combination_.kappa);
  }

  static Traits describe() {
    Traits traits{"pcadf", {{"pcadf"}}};
    traits.calibration = Traits::Calibration::then_formula;
    return traits;
  }

  ProbitCombination combination_;
};

}  // namespace

StatisticPtr hansen_cadf(const Options& options, const Covariates& covariates) {
  return std::make_shared<HansenCadf>(options, covariates);
}

StatisticPtr pcadf(const Options& options, const Covariates& covariates,
                   const ProbitCombination& combination) {
  return std::make_shared<PanelCadf>(options, covariates, combination);
}

}  // namespace panelroots
