// Kao (1999): Dickey-Fuller statistics on the residuals of a fixed-effects regression.
#include "cointegration/system.hpp"
#include "panel/conventions.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

class Kao final : public Statistic {
 public:
  explicit Kao(const Options& options) : Statistic(options, describe()) {
    if (common_trend(options) != Trend::constant)
      throw std::invalid_argument("kao takes only trend=\"c\"; pedroni takes the others");
    if (options.lags.size() > 1)
      throw std::invalid_argument("kao pools its units, so lags must be one number or a rule");
  }

  Outcome evaluate(const Sample& original, const Context& context) const override {
    OwnedSample owned(original);
    prepare_system(owned, context.detailed);
    const Sample& sample = owned.sample();
    Outcome outcome;
    Vector slopes;
    const Matrix e = within_residuals(sample, context.execution, slopes);
    const int lags = pooled_lag_order(e, options(), sample.y.coverage->longest());
    std::vector<UnitFit> fits;
    const PooledFit plain = pooled_fit(e, 0, context.execution, fits);
    const PooledFit augmented = lags == 0 ? plain : pooled_fit(e, lags, context.execution, fits);
    outcome.unit_statistics = by_unit(fits.size(), [&](Index i) { return t_ratio(fits[i]); });
    if (context.units_only) return outcome;

    const double n = static_cast<double>(e.cols()), r = variance_ratio(sample, context.execution);
    const auto from_slope = [&](double ratio) {
      return std::sqrt(n) * (plain.rows / n * plain.slope + 3 * ratio) /
             std::sqrt(3 + 7.2 * ratio * ratio);
    };
    const auto from_t = [&](double t, double ratio) {
      return (t + std::sqrt(6 * n * ratio) / 2) / std::sqrt(0.5 / ratio + 0.3 * ratio);
    };
    outcome.values = {from_t(augmented.t, r), from_slope(1), from_t(plain.t, 1), from_slope(r),
                      from_t(plain.t, r)};
    if (!context.detailed) return outcome;
    report_fits(outcome, outcome.unit_statistics, fits);
    outcome.details = {{"lags", lags}, {"rho", 1 + plain.slope}, {"variance_ratio", r}};
    outcome.tables = {{"slopes", to_grid(slopes)}};
    return outcome;
  }

  void calibrate(Outcome& outcome, const UnitLaws& unit_laws, bool detailed) const override {
    if (detailed) report_unit_law(outcome, unit_laws, Tail::lower);
  }

 private:
  struct PooledFit {
    double slope, t, rows;
  };

  static Matrix within_residuals(const Sample& sample, const Execution& execution, Vector& slopes) {
    const Index units = sample.y.units(), periods = sample.y.periods(),
                k = static_cast<Index>(sample.x.size());
    std::vector<Matrix> centred(units), products(units);
    for_each_unit(units, periods, execution, [&](Index i) {
      const UnitSystem system(sample, i, 1);
      Design design = system.levels(true);
      const Matrix z = design.build();
      products[i] = LeastSquares(z).purged_gram(1, k + 1);
      centred[i].resize(periods, k + 1);
      for (Index c = 0; c <= k; ++c)
        centred[i].col(c) = design.scatter(z.col(c + 1).array() - z.col(c + 1).mean());
    });
    Matrix total = Matrix::Zero(k + 1, k + 1);
    for (const Matrix& part : products) total += part;
    for (Index c = 1; c <= k + 1; ++c) {
      if (cholesky_factor(total.topLeftCorner(c, c)).size() > 0) continue;
      if (c > k) throw DataError(Cause::no_variation, "is fitted exactly by the regressors");
      throw DataError(Cause::collinear, "is constant, or collinear with the other regressors",
                      static_cast<int>(c));
    }
    slopes = solve(total.topLeftCorner(k, k), total.col(k).head(k));
    Matrix e(periods, units);
    for (Index i = 0; i < units; ++i) {
      e.col(i) = centred[i].col(k);
      for (Index c = 0; c < k; ++c) e.col(i) -= slopes[c] * centred[i].col(c);
    }
    return e;
  }

  /// The coefficients are pooled, but the t-ratio purges e(-1) of each unit's own lags.
  static PooledFit pooled_fit(const Matrix& e, int lags, const Execution& execution,
                              std::vector<UnitFit>& fits) {
    std::vector<Matrix> products(e.cols());
    fits.assign(e.cols(), {});
    for_each_unit(e.cols(), e.rows(), execution, [&](Index i) {
      const LeastSquares fit(residual_regression(e.col(i), lags));
      require_sound(fit, lags + 1);
      products[i] = fit.purged_gram(0, lags + 2);
      fits[i] = unit_fit(fit, lags, lags + 1, lags);
    });
    Matrix total = Matrix::Zero(lags + 2, lags + 2);
    double level_ss = 0, rows = 0;
    for (Index i = 0; i < e.cols(); ++i) {
      total += products[i];
      level_ss += fits[i].level_ss;
      rows += fits[i].rows;
    }
    const Vector right = total.col(lags + 1).head(lags + 1),
                 b = solve(total.topLeftCorner(lags + 1, lags + 1), right);
    const double rss = total(lags + 1, lags + 1) - dot(b, right);
    const double divisor = rows + static_cast<double>(lags) * e.cols();  // rows without lags
    return {b[lags], b[lags] * std::sqrt(level_ss * divisor / rss), rows};
  }

  /// The variance of dy given dx over its long-run counterpart, from the means over units.
  double variance_ratio(const Sample& sample, const Execution& execution) const {
    const Index units = sample.y.units(), periods = sample.y.periods(),
                size = static_cast<Index>(sample.size());
    Vector pull = Vector::Zero(size);
    if (conventions_of(options().compat).stata_cointegration) {
      for (Index v = 0; v < size; ++v) pull[v] = pooled_slope(sample.variable(v));
    }
    std::vector<LongRunCovariance> parts(units);
    for_each_unit(units, periods, execution, [&](Index i) {
      Matrix w(periods, size);
      for (Index v = 0; v < size; ++v) {
        const Vector s = series_of(sample.variable(v), i);
        Vector innovations = differences(s);
        innovations.tail(periods - 1) -= pull[v] * s.head(periods - 1);
        w.col(v) = detrended(innovations, 1);
      }
      parts[i] = system_covariance(w, options());
    });
    Matrix short_run = Matrix::Zero(size, size), long_run = short_run;
    for (const LongRunCovariance& part : parts) {
      short_run += part.short_run;
      long_run += part.two_sided();
    }
    try {
      return conditional_variance(short_run) / conditional_variance(long_run);
    } catch (const UnitFault& fault) {
      throw DataError(fault.cause, fault.reason);
    }
  }

  /// The pooled AR(1) root less 1. Stata takes its residuals where the paper takes differences.
  static double pooled_slope(const Variable& variable) {
    double xx = 0, xy = 0;
    for (Index i = 0; i < variable.units(); ++i) {
      for (const Run& run : variable.coverage->runs(i)) {
        for (Index t = run.begin + 1; t < run.end; ++t) {
          const double before = variable.values(t - 1, i), change = variable.values(t, i) - before;
          xx += before * before;
          xy += before * change;
        }
      }
    }
    return xy / xx;
  }

  static Traits describe() {
    Traits traits{"kao", {{"adf"}, {"df_rho"}, {"df_t"}, {"df_rho_star"}, {"df_t_star"}}};
    traits.demeans_x = traits.pools_scales = traits.regresses_levels = true;
    traits.calibration = Traits::Calibration::units;
    traits.cost = 25;
    return traits;
  }
};

}  // namespace

StatisticPtr kao(const Options& options) { return std::make_shared<Kao>(options); }

}  // namespace panelroots
