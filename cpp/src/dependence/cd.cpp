// Pesaran (2004), Breusch and Pagan (1980), and Bailey, Kapetanios and Pesaran (2016).
#include <algorithm>
#include <numeric>

#include "dependence/cd_variants.hpp"
#include "panel/conventions.hpp"
#include "panel/demeaned.hpp"
#include "panel/key.hpp"
#include "panel/prepare.hpp"
#include "panelroots/dependence.hpp"
#include "regression/adf.hpp"
#include "regression/correlation.hpp"
#include "regression/series.hpp"
#include "statistic/distributions.hpp"
#include "statistic/formula.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

constexpr Index kLargestCorrelationMap = 200;
/// Fewer demeaned units have no more covariances than variances, and leave nothing to test.
constexpr Index kFewestDemeaned = 4;

/// How a standardised series moves with another, over the periods that they share.
struct Loading {
  double correlation = 0;
  double periods = 0;
};

Loading loading_on(const VectorRef& z, const VectorRef& average) {
  double zz = 0, za = 0, aa = 0, n = 0;
  for (Index t = 0; t < z.size(); ++t) {
    if (std::isnan(z[t] + average[t])) continue;
    zz += z[t] * z[t];
    za += z[t] * average[t];
    aa += average[t] * average[t];
    ++n;
  }
  return {zz > 0 && aa > 0 ? za / std::sqrt(zz * aa) : 0.0, n};
}

double mean_square(const Vector& s) { return sum_of_squares(zero_filled(s)) / observed_count(s); }

/// The bias-corrected exponent of cross-section dependence (their equation 13), with the loaded
/// units picked by Holm's procedure. Also gives each unit's loading on the mean of the others.
double dependence_exponent(Matrix z, std::vector<Loading>& loadings, const Execution& execution) {
  const Index periods = z.rows(), units = z.cols();
  Vector sum = Vector::Zero(periods), count = sum;
  const auto include = [&](Index i) {
    for (Index t = 0; t < periods; ++t) {
      if (!std::isnan(z(t, i))) sum[t] += z(t, i), ++count[t];
    }
  };
  for_each_unit(units, periods, execution, [&](Index i) {
    z.col(i) = detrended(z.col(i), 1);
    z.col(i) /= std::sqrt(mean_square(z.col(i)));
  });
  for (Index i = 0; i < units; ++i) include(i);
  const Vector average = sum.cwiseQuotient(count);
  std::vector<std::pair<double, Index>> by_pvalue(units);
  std::vector<double> unexplained(units);
  loadings.resize(units);
  for_each_unit(units, periods, execution, [&](Index i) {
    const Loading others =
        loading_on(z.col(i), (sum - z.col(i)).array() / (count.array() - 1 + 1e-300));
    const double r = others.correlation, own = loading_on(z.col(i), average).correlation;
    const double t = r * std::sqrt(std::max(others.periods - 2, 0.0) / std::max(1 - r * r, 1e-300));
    by_pvalue[i] = {2 * normal_cdf(-std::abs(t)), i};
    loadings[i] = others;
    unexplained[i] = (1 - own * own) / units;
  });
  const double noise = std::accumulate(unexplained.begin(), unexplained.end(), 0.0);
  std::sort(by_pvalue.begin(), by_pvalue.end());
  sum.setZero();
  count.setZero();
  Index loaded = 0;
  while (loaded < units && by_pvalue[loaded].first < 0.1 / (units - loaded))
    include(by_pvalue[loaded++].second);
  const double variance = mean_square(average), log_units = std::log(static_cast<double>(units));
  const double strength = loaded > 0 ? mean_square(sum.cwiseQuotient(count)) : 1.0;
  const double exponent =
      1 + (std::log(variance / strength) - noise / (units * variance)) / (2 * log_units);
  return exponent > 0 ? std::min(exponent, 1.0) : 0.0;
}

/// What the replications and the formulas need of the user's data.
struct CdState {
  double pairs;
  Vector signs;
  std::optional<Components> components;  ///< if there are factors
};

class Cd final : public Formula<Cd> {
 public:
  Cd(const Options& options, bool residuals, bool lm, const CdCorrections& corrections)
      : Formula(options, describe(options, residuals, lm, corrections)),
        residuals_(residuals),
        lm_(lm),
        corrections_(corrections) {
    if (corrections.factors.value_or(0) < 0) throw OptionError("factors", "must not be negative");
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    std::optional<LagPlan> plan;
    if (!residuals_) plan.emplace(panel.coverage(), options());
    std::optional<Columns<Real>> e(std::in_place, panel.periods(), panel.units());
    ByLane<Real> lags(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      if (residuals_) return e->store(unit.index, unit.series(0), 1, kMissing);
      const int terms = options().terms_of(unit.index);
      const Series<Real> y = unit.series(0, terms == 0);
      Adf<Real> adf(y, terms, plan->lags[unit.index]);
      const Fit<Real> fit = adf.estimate(adf.add_level().complete().choose(options()), true);
      e->store(unit.index, adf.residuals(fit.coefficients), 1, kMissing);
      y.rows.for_each([&](int from, int to) {
        Real* const own = (*e)[unit.index];
        for (int t = from; t < std::min<double>(to, from + largest(fit.lags) + 1); ++t)
          own[t] = if_above(fit.lags + 1, t - from, kMissing, own[t]);
      });
      lags.store(unit.index, fit.lags);
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Matrix residuals = e->matrix(lane);
      if (!kSingle<Real>) e.reset();
      for (Index i = 0; i < residuals.cols(); ++i)
        residuals.col(i) *= panel.scale(0, i) / panel.largest_scale(0);
      Outcome outcome = finish(std::move(residuals), lags[lane], context);
      if (context.detailed && plan) outcome.capped = plan->capped;
      return outcome;
    });
  }

  int panels_held() const override { return 1; }

  Outcome finish(Matrix residuals, const std::vector<double>& lags, const Context& context) const {
    const CdState* observed = context.observed ? &state_of<CdState>(*context.observed) : nullptr;
    Outcome outcome;
    CdState state{0, random_signs(residuals, corrections_.seed), {}};
    PairSums sums;
    if (context.detailed || !corrections_.demeaned)
      sums = measure(residuals, residuals, observed, context, outcome.values, state);
    if (corrections_.demeaned) {
      // What is compared with the null does not depend on which period effects were removed. The
      // mean correlation does, so CD and CD* are judged by their weighted forms.
      const Matrix plain = without_period_means(residuals);
      measure(plain, precisely_centred(plain), observed, context, outcome.pivots, state);
      const std::size_t weighted = outcome.pivots.size() - 1 - corrections_.screened;
      outcome.pivots[0] = outcome.pivots[weighted];
      if (state.components)
        outcome.pivots[weighted - 1] = weighted_cd(state.components->rest, state.signs);
      if (!context.detailed) outcome.values = outcome.pivots;
    }
    if (!context.detailed) return outcome;

    outcome.state = std::move(state);
    const Index units = residuals.cols();
    if (units <= kLargestCorrelationMap) {
      outcome.tables.emplace_back("correlations", to_grid(correlation_matrix(residuals)));
    }
    const auto nobs = by_unit(units, [&](Index i) { return observed_count(residuals.col(i)); });
    std::vector<Loading> loadings;
    outcome.details = {
        {"mean_correlation", sums.correlation / sums.pairs},
        {"exponent", dependence_exponent(std::move(residuals), loadings, context.execution)},
        {"pairs", sums.pairs}};
    const auto z = by_unit(
        units, [&](Index i) { return loadings[i].correlation * std::sqrt(loadings[i].periods); });
    outcome.units = {
        {"statistic", z},
        {"pvalue", by_unit(units, [&](Index i) { return 2 * probability_of(-std::abs(z[i])); })},
        {"lags", lags},
        {"nobs", nobs},
        {"correlation", by_unit(units, [&](Index i) { return loadings[i].correlation; })}};
    return outcome;
  }

  Distribution distribution(std::size_t row, const Outcome& observed) const override {
    return lm_ && row == 1 ? chi_square_distribution(state_of<CdState>(observed).pairs)
                           : Statistic::distribution(row, observed);
  }

  double from_pivot(double pivot, const Outcome& observed) const override {
    const std::size_t row = traits().headline;
    if (observed.pivots.empty()) return pivot;
    // The headline then passes a critical value just when its pivot does.
    return pivot + std::abs(observed.values[row]) - std::abs(observed.pivots[row]);
  }

  NullModel null_model(const Outcome& observed) const override {
    NullModel model = Statistic::null_model(observed);
    model.independent_units = true;
    return model;
  }

 private:
  /// Fills in the `rows` and the `state`. Correlations of pairs are taken from `paired`.
  PairSums measure(const Matrix& e, const Matrix& paired, const CdState* observed,
                   const Context& context, std::vector<double>& rows, CdState& state) const {
    const PairSums sums = pair_sums(paired, lm_, context.execution);
    if (sums.pairs == 0)
      throw DataError(Cause::too_short, "has no two units that share three periods");
    state.pairs = sums.pairs;
    rows = {sums.cd()};
    if (lm_)
      rows.insert(rows.end(),
                  {sums.squared, (sums.squared - sums.pairs) / std::sqrt(2 * sums.pairs)});
    if (corrections_.factors) {
      // The null of CD* has the factors that were found, beside independent units.
      Matrix panel = observed ? observed->components->with_noise(e) : e;
      if (observed && corrections_.demeaned) panel = without_period_means(panel);
      state.components.emplace(panel, *corrections_.factors,
                               conventions_of(options().compat).standardised_cd_star,
                               context.execution);
      rows.push_back(state.components->cd_star(context.execution));
    }
    rows.push_back(weighted_cd(e, state.signs));
    if (corrections_.screened) rows.push_back(rows.back() + screened_correlations(paired));
    return sums;
  }

  static Traits describe(const Options& options, bool residuals, bool lm,
                         const CdCorrections& corrections) {
    const auto [demeaned, screened, factors, seed] = corrections;
    const Tail scaled =
        conventions_of(options.compat).scaled_lm_two_sided ? Tail::both : Tail::upper;
    Traits traits{
        make_key(std::string("cd"), residuals, lm, demeaned, screened, factors.value_or(-1), seed),
        {{"cd", Tail::both}}};
    std::vector<Row>& rows = traits.rows;
    if (lm) rows.insert(rows.end(), {{"lm", Tail::upper}, {"scaled_lm", scaled}});
    if (factors) traits.headline = rows.size(), rows.push_back({"cd_star", Tail::both});
    rows.push_back({"cdw", Tail::both});
    if (screened) rows.push_back({"cdw_plus", Tail::both});
    if (demeaned && !factors) traits.headline = rows.size() - 1;
    traits.null = residuals ? NullModel::Kind::stationary : NullModel::Kind::unit_root;
    traits.balanced_only = traits.reads_observed = factors.has_value();
    traits.pools_scales = demeaned;
    if (demeaned) traits.min_units = kFewestDemeaned;
    traits.cost = factors ? 20 : 6;
    return traits;
  }

  bool residuals_, lm_;
  CdCorrections corrections_;
};

}  // namespace

StatisticPtr cd(const Options& options, bool residuals, bool lm, const CdCorrections& corrections) {
  return std::make_shared<Cd>(options, residuals, lm, corrections);
}

bool lacks_period_effects(const PanelView& values) {
  // Slopes of the units' own leave their residuals a mean with about k / T of the usual variance.
  return values.units >= kFewestDemeaned && mean_is_still(values, 0.1);
}

}  // namespace panelroots
