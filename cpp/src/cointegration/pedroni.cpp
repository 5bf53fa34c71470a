// Pedroni (1999, 2004): seven unit-root statistics on the residuals of each unit's own regression.
#include "cointegration/standardised.hpp"
#include "panel/conventions.hpp"
#include "regression/adf.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

class Pedroni final : public StandardisedStatistic {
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

 private:
  enum { kLevel, kCross, kVariance, kRatio, kEach };
  enum { kPp = 0, kAdf = kEach, kRho = 2 * kEach, kTerms };

  /// The sums of e(-1)^2 and of e(-1) de, and the variance that scales their t-ratio.
  struct Sums {
    double level, cross, variance;
  };

  bool printed_times_root_n(std::size_t) const override { return true; }

  void add_units(const Sample& sample, const Context& context, Outcome& outcome) const override {
    const Index units = sample.y.units(), periods = sample.y.periods();
    Matrix residuals(periods, units);
    std::vector<double> weight(units);
    for_each_unit(units, periods, context.execution, [&](Index i) {
      const UnitSystem system(sample, i, options().terms_of(i));
      Design design = system.levels(false);
      const Matrix z = design.build();
      const LeastSquares fit(z);
      system.require_sound_levels(fit, z.cols() - 1);
      residuals.col(i) = design.scatter(fit.residuals(z, z.cols() - 1));
      weight[i] =
          1 / conditional_variance(
                  system_covariance(system.beside_changes(system.dy), options()).two_sided());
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
      const Sums pp = corrected_sums(residuals.col(i));
      const Sums augmented = stata_
                                 ? unpurged_sums(residuals.col(i), fit)
                                 : Sums{fit.level_ss, fit.slope * fit.level_ss, fit.rss / fit.rows};
      double* terms = outcome.terms.row(i);
      for (const auto& [first, sums] : {std::pair{kPp, pp}, std::pair{kAdf, augmented}}) {
        double* out = terms + first;
        out[kLevel] = weight[i] * sums.level / (length * length);
        out[kCross] = weight[i] * sums.cross / length;
        out[kVariance] = weight[i] * sums.variance;
        out[kRatio] = out[kCross] / std::sqrt(out[kLevel] * out[kVariance]);
        if (first == kAdf) outcome.unit_statistics[i] = out[kRatio];
      }
      terms[kRho] = length * pp.cross / pp.level;
    });
    if (!context.detailed) return;
    report_fits(outcome, outcome.unit_statistics, adf.fits);
    outcome.capped = std::move(adf.capped);
  }

  Sums corrected_sums(const Vector& e) const {
    const Index n = e.size() - 1;
    const Vector changes = e.tail(n) - e.head(n), lagged = e.head(n) + 0 * changes;
    const Vector level = zero_filled(lagged);
    const double squares = sum_of_squares(level), along = dot(level, zero_filled(changes));
    const Vector u = detrended(changes - along / squares * lagged, 1);
    const double long_run = long_run_variance(u, options().long_run);
    return {squares, along - 0.5 * (long_run * observed_count(u) - sum_of_squares(zero_filled(u))),
            long_run};
  }

  /// Stata keeps the lags in the sums, and uses them only for the variance.
  static Sums unpurged_sums(const Vector& e, const UnitFit& fit) {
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
