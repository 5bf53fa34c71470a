// Hansen's (1995) covariate-augmented test, and its panel form (Costantini and Lupi 2013).
#include <algorithm>

#include "panel/conventions.hpp"
#include "panel/key.hpp"
#include "panel/prepare.hpp"
#include "panel/trends.hpp"
#include "regression/correlation.hpp"
#include "regression/covariates.hpp"
#include "regression/long_run.hpp"
#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"
#include "unitroot/each_unit.hpp"
#include "unitroot/hartung.hpp"

namespace panelroots {

namespace {

/// CADFtest fits each quantile of Hansen's distribution by a cubic in rho^2, on a grid of 40 values
/// (Costantini and Lupi 2013). This is the same fit, to our own quantiles.
QuantileCurve cubic_hansen_curve(double rho2, Trend trend) {
  static constexpr int kGrid = 40, kPoints = QuantileCurve::kPoints;
  static const auto cubics = [] {
    std::array<Matrix, kTrendKinds> fitted;
    Matrix powers(kGrid, 4), quantiles(kGrid, kPoints);
    for (const Trend each : kTrends) {
      for (int g = 0; g < kGrid; ++g) {
        const double x = (g + 1.0) / kGrid;
        const QuantileCurve curve = hansen_curve(x, each);
        powers.row(g) << 1, x, x * x, x * x * x;
        for (int k = 0; k < kPoints; ++k) quantiles(g, k) = curve.quantiles()[k];
      }
      fitted[entry_of(each)] = solve(gram(powers), cross(powers, quantiles));
    }
    return fitted;
  }();
  const Matrix& c = cubics[entry_of(trend)];
  std::array<double, kPoints> q;
  for (int k = 0; k < kPoints; ++k)
    q[k] = c(0, k) + rho2 * (c(1, k) + rho2 * (c(2, k) + rho2 * c(3, k)));
  return QuantileCurve(q);
}

struct CovariateFindings {
  double share;            ///< of the variance of dy that the covariates explain
  double rho2;             ///< of the first unit
  int plain_rows;          ///< its rows if there are no covariates, and otherwise 0
  bool dependent = false;  ///< the CD test asks for Hartung's correction
  Matrix loadings;         ///< of a covariate that is a principal component
};

class CovariateAugmented : public Formula<CovariateAugmented> {
 public:
  CovariateAugmented(const Options& options, const Covariates& covariates, Traits traits)
      : Formula(options, describe(covariates, std::move(traits))), covariates_(covariates) {}

  /// The covariates are as strong as in the data, to the nearest tenth so that nulls are shared.
  NullModel null_model(const Outcome& observed) const override {
    NullModel model = Statistic::null_model(observed);
    model.covariate_share =
        std::clamp(std::round(10 * state_of<CovariateFindings>(observed).share) / 10, 0.0, 0.9);
    return model;
  }

  /// Leaves each unit's probit in `unit_statistics`, and its t-ratio in `unit_values`.
  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    check(panel.sample);
    const Matrix* near =
        context.observed ? &state_of<CovariateFindings>(*context.observed).loadings : nullptr;
    const CovariatePanel<Real> data(panel, options(), covariates_, near);
    const Index units = panel.units();
    ByLane<Real, Estimate> estimates(panel);
    Columns<Real> residuals(context.units_only ? 0 : panel.periods(), units);
    std::vector<char> capped(units);
    std::vector<int> starts(units);
    panel.for_each_unit([&](Unit<Real>& unit) {
      auto model = data.model(unit, context.detailed);
      const Fit<Real> fit = model.estimate();
      const Series<Real> e = model.adf.residuals(fit.coefficients);
      if (!context.units_only) residuals.store(unit.index, e, 1, kMissing);
      starts[unit.index] = as_punitroots_ && data.count() > 0 ? model.y.rows.span().begin : 0;
      const Real t = fit.t_ratio();
      const Real rho2 = data.count() > 0 ? squared_long_run_correlation(e, model.explained(fit),
                                                                        options().long_run.kernel)
                                         : 1;
      const Real ratio = data.count() > 0 && context.detailed ? variance_ratio(model, fit) : 1;
      capped[unit.index] = model.capped;
      estimates.set(unit.index, [&](Lane of) {
        return Estimate{fit.of(of, t), of(rho2), of(ratio), of(model.orders.x_lags),
                        of(model.orders.leads)};
      });
    });
    finish_lanes(
        panel, context, [&, curves = UnitCurves(options(), UnitTest::adf)](Lane lane) mutable {
          const std::vector<Estimate>& each = estimates[lane];
          Outcome outcome;
          std::vector<double> critical;
          for (Index i = 0; i < units; ++i) {
            const QuantileCurve curve = data.count() > 0
                                            ? limit(each[i].rho2, options().trend_of(i))
                                            : curves.of(i, each[i].fit.rows);
            outcome.unit_values.push_back(each[i].fit.statistic);
            const double probit = curve.probit(each[i].fit.statistic);
            outcome.unit_statistics.push_back(
                as_punitroots_
                    ? std::clamp(probit, normal_quantile(1e-16), -normal_quantile(0x1p-53))
                    : probit);
            if (context.detailed) critical.push_back(curve.quantile(0.05));
          }
          const double share = std::max(0.0, 1 - mean_of(column(each, &Estimate::variance_ratio)));
          outcome.state = CovariateFindings{
              share, each[0].rho2, data.count() > 0 ? 0 : each[0].fit.rows, false, data.loadings};
          if (context.detailed)
            report(outcome, each, std::move(critical), share),
                outcome.capped = flagged_units(capped);
          if (context.units_only) return outcome;
          if (as_punitroots_)
            pool(outcome, slid(residuals.matrix(lane), starts), context);
          else if constexpr (kLaneCount<Real> ==
                             1)  // without a copy, which is as large as the data
            pool(outcome, Eigen::Map<const Matrix>(residuals[0], panel.periods(), units), context);
          else
            pool(outcome, residuals.matrix(lane), context);
          return outcome;
        });
  }

  int panels_held() const override { return 2; }

 protected:
  QuantileCurve limit(double rho2, Trend trend) const {
    return as_punitroots_ ? cubic_hansen_curve(rho2, trend) : hansen_curve(rho2, trend);
  }

  const bool as_punitroots_ = conventions_of(options().compat).punitroots_pcadf;

 private:
  /// With covariates, punitroots counts each unit's periods from its own start.
  static Matrix slid(const Matrix& residuals, const std::vector<int>& starts) {
    Matrix moved = Matrix::Constant(residuals.rows(), residuals.cols(), kMissing);
    for (Index i = 0; i < moved.cols(); ++i)
      moved.col(i).head(moved.rows() - starts[i]) = residuals.col(i).tail(moved.rows() - starts[i]);
    return moved;
  }

  struct Estimate {
    UnitFit fit;
    double rho2;
    double variance_ratio;  ///< of the unbiased error variances with and without the covariates
    double x_lags, x_leads;
  };

  virtual void check(const Sample& sample) const = 0;
  /// Adds the rows.
  virtual void pool(Outcome& outcome, const MatrixRef& residuals, const Context& context) const = 0;

  template <class Model, class Real>
  static Real variance_ratio(const Model& model, const Fit<Real>& fit) {
    Adf<Real> plain(model.y, model.adf.level(), model.most.lags, model.adf.rows());
    plain.add_level().complete().restrict_to(model.orders);
    const Fit<Real> without = plain.fit();
    return fit.rss / (fit.rows - fit.used) / (without.rss / (without.rows - without.used));
  }

  static std::vector<double> column(const std::vector<Estimate>& each, double Estimate::* field) {
    return by_unit(each.size(), [&](Index i) { return each[i].*field; });
  }

  static void report(Outcome& outcome, const std::vector<Estimate>& each,
                     std::vector<double> critical, double share) {
    std::vector<UnitFit> fits;
    for (const Estimate& unit : each) fits.push_back(unit.fit);
    report_fits(outcome, fits);
    report_roots(outcome, fits);
    outcome.units.insert(
        outcome.units.end(),
        {{"pvalue", by_unit(each.size(),
                            [&](Index i) { return probability_of(outcome.unit_statistics[i]); })},
         {"critical_5", std::move(critical)},
         {"rho2", column(each, &Estimate::rho2)},
         {"x_lags", column(each, &Estimate::x_lags)},
         {"x_leads", column(each, &Estimate::x_leads)}});
    outcome.details = {{"covariate_share", share}};
    if (each.size() > 1) return;
    outcome.details.insert(outcome.details.end(), {{"lags", fits[0].lags},
                                                   {"x_lags", each[0].x_lags},
                                                   {"x_leads", each[0].x_leads},
                                                   {"rho2", each[0].rho2},
                                                   {"nobs", fits[0].rows}});
  }

  static Traits describe(const Covariates& covariates, Traits traits) {
    traits.key = make_key(traits.key, covariates.source, covariates.lags, covariates.leads);
    traits.null = NullModel::Kind::covariates;
    traits.sees_lines = covariates.source != Covariates::Source::given;
    traits.cost = 25;
    return traits;
  }

  Covariates covariates_;
};

class HansenCadf final : public CovariateAugmented {
 public:
  HansenCadf(const Options& options, const Covariates& covariates)
      : CovariateAugmented(options, covariates, describe()) {}

  void check(const Sample& sample) const override {
    if (sample.y.units() > 1)
      throw DataError(Cause::not_one_series, "must be a single series; pcadf tests a panel");
  }

  /// The t-ratio's distribution depends on rho^2, so replications are compared by their probits.
  void pool(Outcome& outcome, const MatrixRef&, const Context&) const override {
    outcome.values = outcome.unit_values;
    outcome.pivots = outcome.unit_statistics;
  }

  Distribution distribution(std::size_t, const Outcome& observed) const override {
    return curve_distribution(curve(observed));
  }

  double from_pivot(double pivot, const Outcome& observed) const override {
    return curve(observed).quantile(probability_of(pivot));
  }

 private:
  QuantileCurve curve(const Outcome& observed) const {
    const CovariateFindings& found = state_of<CovariateFindings>(observed);
    return found.plain_rows > 0 ? UnitCurves(options(), UnitTest::adf).of(0, found.plain_rows)
                                : limit(found.rho2, options().trend_of(0));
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
      throw OptionError("cd_level", "must lie between 0 and 1");
    }
    if (!(combination.kappa > 0 && combination.kappa < 1e6))
      throw OptionError("kappa", "must be positive");
    for (double weight : combination.weights) {
      if (!(weight > 0 && weight < 1e100))
        throw OptionError("weights", "must be positive and finite");
    }
  }

  void check(const Sample& sample) const override {
    const std::vector<double>& weights = combination_.weights;
    if (!weights.empty() && static_cast<Index>(weights.size()) != sample.y.units())
      throw OptionError("weights", "must have one entry per unit");
  }

  void pool(Outcome& outcome, const MatrixRef& residuals, const Context& context) const override {
    const Index units = residuals.cols();
    PairSums sums = pair_sums(residuals, false, context.execution);
    if (as_punitroots_) sums.weighted = sums.correlation * std::sqrt(residuals.rows());
    const double cd = sums.cd();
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
  }

  /// Hansen's distribution ignores lag selection and small samples. The error is small for one
  /// unit, but counts sqrt(N) times here, so the probits are corrected before they are combined. A
  /// covariate that all units share also correlates their probits, though not their residuals.
  void calibrate(Outcome& outcome, const UnitDistributions& unit_distributions) const override {
    const std::size_t units = outcome.unit_statistics.size();
    const auto probits = by_unit(units, [&](Index i) {
      return unit_distributions.of(i).probit(outcome.unit_statistics[i]);
    });
    outcome.pivots = {combine_probits(probits, state_of<CovariateFindings>(outcome).dependent,
                                      unit_distributions.correlation)};
    outcome.details.emplace_back("calibrated_statistic", outcome.pivots[0]);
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
