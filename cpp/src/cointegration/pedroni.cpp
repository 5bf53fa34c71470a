// Pedroni (1999, 2004): seven unit-root statistics on the residuals of each unit's own regression.
#include "cointegration/packed_system.hpp"
#include "cointegration/standardised.hpp"
#include "panel/conventions.hpp"
#include "regression/adf.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// The sums of e(-1)^2 and of e(-1) de, and the variance that scales their t-ratio.
struct ResidualSums {
  double level, cross, variance;
};

/// What Pedroni needs of a unit besides the ADF regression of its residuals e.
struct PedroniUnit {
  double conditional_variance;  ///< the long-run variance of dy given dx
  ResidualSums corrected;       ///< as Phillips and Perron correct them
};

/// From the plain sums, and the long-run variance and sum of squares of `count` errors.
ResidualSums corrected_sums(double level, double cross, double long_run, double squares,
                            double count) {
  return {level, cross - 0.5 * (long_run * count - squares), long_run};
}

ResidualSums purged_sums(const UnitFit& fit) {
  return {fit.level_ss, fit.slope * fit.level_ss, fit.rss / fit.rows};
}

/// Leaves the residuals in `e`.
PedroniUnit measure_pedroni_unit(const Sample& sample, Index unit, const Options& options,
                                 Eigen::Ref<Vector> e) {
  const UnitSystem system(sample, unit, options.terms_of(unit));
  Design design = system.levels(false);
  const Matrix z = design.build();
  const LeastSquares fit(z);
  system.require_sound_levels(fit, z.cols() - 1);
  e = design.scatter(fit.residuals(z, z.cols() - 1));
  const double conditional = conditional_variance(
      system_covariance(system.beside_changes(system.dy), options).two_sided());

  const Index n = e.size() - 1;
  const Vector changes = e.tail(n) - e.head(n), lagged = e.head(n) + 0 * changes;
  const Vector level = zero_filled(lagged);
  const double squares = sum_of_squares(level), along = dot(level, zero_filled(changes));
  const Vector u = detrended(changes - along / squares * lagged, 1);
  return {conditional, corrected_sums(squares, along, long_run_variance(u, options.long_run),
                                      sum_of_squares(zero_filled(u)), observed_count(u))};
}

class PackedPedroni final : public PackedStatistic {
 public:
  using Finish = std::function<Outcome(const Coverage&, const std::vector<PedroniUnit>&,
                                       const std::vector<UnitFit>&)>;

  PackedPedroni(const Sample& design, const Options& options, Finish finish)
      : options_(options),
        plain_(without_trend(options)),
        system_(design, options),
        adf_(system_.complete(), plain_),
        units_(design.y.units()),
        finish_(std::move(finish)) {}

  bool usable() const { return adf_.usable(); }

  void fit(PackedDraws& draws) override {
    draws.for_each_unit([&](UnitDraw& unit) { fit_unit(unit); });
  }

  Outcome finish(int lane, int) override {
    return finish_(*system_.complete().coverage, units_[lane], adf_.fits[lane]);
  }

 private:
  void fit_unit(UnitDraw& unit) {
    const Index i = unit.index();
    const int variables = system_.variables(), terms = options_.terms_of(i);
    const Rows moving = system_.rows(i, 1);
    const int count = moving.count();
    const PackedSystem::Series series = system_.draw(unit);
    PackedRegression& regression = unit.regression;

    const auto covariance = system_.change_covariance(unit, series);
    const PackFit& fit = fit_triangle(regression, covariance.data(), variables, count);
    const Pack conditional = fit.rss[variables - 1];
    LaneSet unsound = not_positive(fit.sound);

    regression.start(terms, system_.rows(i));
    for (int v = 1; v <= variables; ++v) regression.add(series[v % variables].levels);
    regression.accumulate();
    unsound |= not_positive(regression.fit(-1, true).sound);
    const PackedSeries e =
        system_.residuals(unit, series, fit.coefficients, terms, regression.middle(), 2);
    unsound |= adf_.try_fit(unit, e);

    regression.start(1, moving);
    regression.add_level(e);
    regression.add_change(e, 0);
    regression.accumulate();
    const Pack level = regression.product(1, 1), cross = regression.product(2, 1);
    const Pack* parts[] = {e.changes, e.levels - 1};
    const Pack weights[] = {same_pack(1), -(cross / level)};
    const Pack centre =
        -1.0 / count * (regression.product(2, 0) + weights[1] * regression.product(1, 0));
    Pack* const u = unit.spare(0);
    moving.for_each([&](int from, int to) {
      simd::pack_kernels().combine({parts, weights, 2, &centre, nullptr, 0}, from, to, u);
    });
    const LongRun& spec = options_.long_run;
    const Pack squares = sum_of_products(u, u, moving);
    const Pack long_run =
        long_run_sum(unit, 0, moving, spec.kernel, fixed_lags(spec, rule_of_thumb_lags(count)));

    const double s = e.scale * e.scale, mean = s / count;
    for (int l = 0; l < kPack; ++l) {
      units_[l][i] = {s * conditional.lane[l],
                      corrected_sums(s * level.lane[l], s * cross.lane[l], mean * long_run.lane[l],
                                     s * squares.lane[l], count)};
    }
    system_.redo(unit, series, unsound, [&](int l, const Sample& sample) {
      Matrix residuals(sample.y.periods(), 1);
      units_[l][i] = measure_pedroni_unit(sample, 0, options_, residuals.col(0));
      adf_.fits[l][i] = adf_.fit_alone({view_of(residuals), sample.y.coverage}, i);
    });
  }

  const Options& options_;
  const Options plain_;
  PackedSystem system_;
  PackedAdf adf_;
  ByLane<PedroniUnit> units_;
  Finish finish_;
};

class Pedroni final : public StandardisedStatistic, public Packable {
 public:
  explicit Pedroni(const Options& options)
      : StandardisedStatistic(CointegrationTest::pedroni, options, describe(options), kTerms) {}

  std::vector<double> from_means(const double* m) const override {
    const auto pooled_t = [&](int first) {
      return m[first + kCross] / std::sqrt(m[first + kLevel] * m[first + kVariance]);
    };
    return {m[kAdf + kRatio],   m[kPp + kRatio], m[kRho],
            pooled_t(kAdf),     pooled_t(kPp),   m[kPp + kCross] / m[kPp + kLevel],
            1 / m[kPp + kLevel]};
  }

  std::optional<double> packed_cost() const override { return 2.5; }

  std::unique_ptr<PackedStatistic> packed(const Sample& design) const override {
    if (!PackedSystem::covers(design, options())) return nullptr;
    const auto finish = [this, &design](const Coverage& coverage, const auto& units,
                                        const auto& fits) {
      Outcome outcome = blank_outcome(coverage.units(), design.x.size());
      for (Index i = 0; i < coverage.units(); ++i)
        add_terms(outcome, i, units[i], purged_sums(fits[i]), coverage.count(i, 1));
      return completed(std::move(outcome));
    };
    auto tests = std::make_unique<PackedPedroni>(design, options(), finish);
    return tests->usable() ? std::move(tests) : nullptr;
  }

 private:
  enum { kLevel, kCross, kVariance, kRatio, kEach };
  enum { kPp = 0, kAdf = kEach, kRho = 2 * kEach, kTerms };

  bool printed_times_root_n(std::size_t) const override { return true; }

  void add_units(const Sample& sample, const Context& context, Outcome& outcome) const override {
    const Index units = sample.y.units(), periods = sample.y.periods();
    Matrix residuals(periods, units);
    std::vector<PedroniUnit> measured(units);
    for_each_unit(units, periods, context.execution, [&](Index i) {
      measured[i] = measure_pedroni_unit(sample, i, options(), residuals.col(i));
    });

    const int longest = sample.y.coverage->longest();
    Options plain = without_trend(options());
    if (stata_ && options().selects_lags())
      plain = with_lags(plain, {pooled_lag_order(residuals, options(), longest)});
    AdfRequest request;
    request.serial_test = context.detailed;
    AdfFits adf =
        fit_adf({view_of(residuals), sample.y.coverage}, plain, request, context.execution);

    for_each_unit(units, periods, context.execution, [&](Index i) {
      const UnitFit& fit = adf.fits[i];
      const double length = stata_ ? longest - 1 : sample.y.coverage->count(i, 1);
      add_terms(outcome, i, measured[i],
                stata_ ? unpurged_sums(residuals.col(i), fit) : purged_sums(fit), length);
    });
    if (!context.detailed) return;
    report_fits(outcome, outcome.unit_statistics, adf.fits);
    outcome.capped = std::move(adf.capped);
  }

  static void add_terms(Outcome& outcome, Index i, const PedroniUnit& unit,
                        const ResidualSums& augmented, double length) {
    const ResidualSums& pp = unit.corrected;
    const double weight = 1 / unit.conditional_variance, per_period = 1 / length;
    double* terms = outcome.terms.row(i);
    for (const auto& [first, sums] : {std::pair{kPp, pp}, std::pair{kAdf, augmented}}) {
      double* out = terms + first;
      out[kLevel] = weight * sums.level * per_period * per_period;
      out[kCross] = weight * sums.cross * per_period;
      out[kVariance] = weight * sums.variance;
      out[kRatio] = out[kCross] / std::sqrt(out[kLevel] * out[kVariance]);
    }
    terms[kRho] = length * pp.cross / pp.level;
    outcome.unit_statistics[i] = terms[kAdf + kRatio];
  }

  /// Stata keeps the lags in the sums, and uses them only for the variance.
  static ResidualSums unpurged_sums(const Vector& e, const UnitFit& fit) {
    const Matrix z = residual_regression(e, fit.lags);
    const Vector errors = detrended(LeastSquares(z).residuals(z, fit.lags + 1), 1);
    return {sum_of_squares(z.col(fit.lags)), dot(z.col(fit.lags), z.col(fit.lags + 1)),
            sum_of_squares(errors) / fit.rows};
  }

  static Traits describe(const Options& options) {
    Traits traits{"pedroni",
                  {{"group_adf"},
                   {"group_pp"},
                   {"group_rho"},
                   {"panel_adf"},
                   {"panel_pp"},
                   {"panel_rho"},
                   {"panel_v", Tail::upper}}};
    traits.additive = !conventions_of(options.compat).stata_cointegration;
    traits.cost = 15;
    return traits;
  }

  bool stata_ = conventions_of(options().compat).stata_cointegration;
};

}  // namespace

StatisticPtr pedroni(const Options& options) { return std::make_shared<Pedroni>(options); }

}  // namespace panelroots
