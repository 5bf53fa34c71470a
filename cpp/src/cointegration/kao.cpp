// Kao (1999): Dickey-Fuller statistics on the residuals of a fixed-effects regression.
#include <algorithm>

#include "cointegration/packed_system.hpp"
#include "panel/conventions.hpp"
#include "regression/lag_choice.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// The ADF regression of all units' residuals.
struct PooledFit {
  double slope, rss;
  double level_ss;  ///< of e(-1), purged of each unit's own lags
  double rows, lags;

  double t(double units) const {
    return slope * std::sqrt(level_ss * (rows + lags * units) / rss);  // by the rows without lags
  }
};

/// `r` is the variance of dy given dx over its long-run counterpart.
std::vector<double> kao_rows(const PooledFit& plain, const PooledFit& augmented, double r,
                             double n) {
  const auto from_slope = [&](double ratio) {
    return std::sqrt(n) * (plain.rows / n * plain.slope + 3 * ratio) /
           std::sqrt(3 + 7.2 * ratio * ratio);
  };
  const auto from_t = [&](const PooledFit& fit, double ratio) {
    return (fit.t(n) + std::sqrt(6 * n * ratio) / 2) / std::sqrt(0.5 / ratio + 0.3 * ratio);
  };
  return {from_t(augmented, r), from_slope(1), from_t(plain, 1), from_slope(r), from_t(plain, r)};
}

/// Units are drawn for the slopes, again for the choice of lags, and again for the fits. Sums over
/// units are in each variable's largest scale.
class PackedKao final : public PackedStatistic {
 public:
  PackedKao(const Sample& design, const Options& options)
      : options_(options), system_(design, options), units_(design.y.units()), fits_(units_) {
    const int longest = system_.complete().coverage->longest();
    most_ = std::min(wanted_lags(options, 0, longest), longest);
    for (Index i = 0; options.selects_lags() && i < units_; ++i) {
      while (most_ > 0 && rows(i, most_).count() < most_ + 1 + kFewestDegrees) --most_;
    }
    growth_ = LagChooser(options).growth(all_rows(most_));
  }

  bool usable() const {
    return most_ + 2 <= simd::kMostPackColumns && (!options_.selects_lags() || growth_ > 0);
  }

  void fit(PackedDraws& draws) override {
    find_slopes(draws);
    lags_ = same_pack(most_);
    if (options_.selects_lags() && most_ > 1) {
      const PackFit& fit = solve_sums(draws, sum_regressions(draws, {most_}), most_ + 2);
      lags_ =
          same_pack(1) + least_penalised(fit.rss + 2, 1, most_ - 1, static_cast<float>(growth_));
    }
    std::vector<int> orders{0};
    for (float lags : lags_.lane) orders.push_back(static_cast<int>(lags));
    std::sort(orders.begin(), orders.end());
    orders.erase(std::unique(orders.begin(), orders.end()), orders.end());
    const Pack* sums = sum_regressions(draws, orders);
    for (int lags : orders) {
      const PackFit& fit = solve_sums(draws, sums, lags + 2, not_positive(same_pack(lags) - lags_));
      sums += triangle(lags + 2) + 1;
      const double count = all_rows(lags);
      for (int l = 0; l < kPack; ++l) {
        const PooledFit own{fit.coefficients[0].lane[l], fit.rss[fit.count].lane[l],
                            sums[-1].lane[l], count, 1.0 * lags};
        if (lags == 0) plain_[l] = own;
        if (static_cast<int>(lags_.lane[l]) == lags) augmented_[l] = own;
      }
    }
  }

  Outcome finish(int lane, int) override {
    return {
        kao_rows(plain_[lane], augmented_[lane], ratio_.lane[lane], static_cast<double>(units_)),
        {},
        by_unit(units_, [&](Index i) { return t_ratio(fits_[lane][i]); })};
  }

 private:
  /// Residuals begin at the second period of each run.
  Rows rows(Index unit, int lags) const { return system_.rows(unit, lags + 2); }
  int all_rows(int lags) const {
    int total = 0;
    for (Index i = 0; i < units_; ++i) total += rows(i, lags).count();
    return total;
  }
  static double relative_scale(const UnitDraw& unit, const PackedSystem::Series& series, int v) {
    return series[v].scale / unit.draws().null.variables[v].largest_scale;
  }

  /// Rounding grows with the longer of the two sums, over periods and over units.
  const PackFit& solve_sums(PackedDraws& draws, const Pack* sums, int size,
                            LaneSet lanes = kAllLanes) {
    const int terms = static_cast<int>(std::max(units_, draws.null.periods));
    const PackFit& fit = fit_triangle(regression_, sums, size, terms);
    draws.lose(not_positive(fit.sound) & lanes);
    return fit;
  }

  void find_slopes(PackedDraws& draws) {
    const int size = system_.variables(), each = triangle(size);
    const Pack* sums = draws.sum_units(0, 3 * each, [&](UnitDraw& unit, Pack* out) {
      const PackedSystem::Series series = system_.draw(unit);
      PackedSystem::Triangle short_run;
      const PackedSystem::Triangle long_run = system_.change_covariance(unit, series, &short_run);
      PackedRegression& levels = unit.regression;
      levels.start(1, system_.rows(unit.index(), 1));
      for (int v = 1; v <= size; ++v) levels.add(series[v % size].levels);
      levels.accumulate();
      for (int a = 1, at = 0; a <= size; ++a) {
        const Pack mean = 1.0 / levels.rows() * levels.product(a, 0);
        for (int b = 1; b <= a; ++b, ++at) {
          const double weight =
              relative_scale(unit, series, a % size) * relative_scale(unit, series, b % size);
          out[at] = out[at] + weight * (levels.product(a, b) - mean * levels.product(b, 0));
          out[each + at] = out[each + at] + weight * short_run[at];
          out[2 * each + at] = out[2 * each + at] + weight * long_run[at];
        }
      }
    });
    std::copy_n(solve_sums(draws, sums, size).coefficients, size - 1, slopes_.begin());
    ratio_ = solve_sums(draws, sums + each, size).rss[size - 1];
    ratio_ = ratio_ / solve_sums(draws, sums + 2 * each, size).rss[size - 1];
  }

  /// For each of `orders`: the products of e(-1), the lags of de and de, and then the purged sum of
  /// squares of e(-1). Keeps each unit's fit in the lanes whose lags_ are among them.
  const Pack* sum_regressions(PackedDraws& draws, const std::vector<int>& orders) {
    Index size = 0;
    for (int lags : orders) size += triangle(lags + 2) + 1;
    return draws.sum_units(0, size, [&](UnitDraw& unit, Pack* out) {
      const Index i = unit.index();
      const PackedSystem::Series series = system_.draw(unit);
      const double scale = relative_scale(unit, series, 0);
      Pack slopes[PackedSystem::kMostVariables];
      for (int v = 1; v < system_.variables(); ++v)
        slopes[v - 1] = relative_scale(unit, series, v) / scale * slopes_[v - 1];
      const PackedSeries e = system_.residuals(unit, series, slopes, 0, 0, 0);
      detrend(unit, e.levels, system_.rows(i, 1), 1, unit.spare(0));
      PackedRegression& regression = unit.regression;
      for (int lags : orders) {
        regression.start(0, rows(i, lags));
        regression.add_level(e);
        for (int lag = 1; lag <= lags + 1; ++lag) regression.add_change(e, lag % (lags + 1));
        regression.accumulate();
        for (int a = 0; a < lags + 2; ++a) {
          for (int b = 0; b <= a; ++b, ++out)
            *out = *out + scale * scale * regression.product(a, b);
        }
        const PackFit& fit = regression.fit(0);
        *out = *out + scale * scale * fit.level_ss;
        ++out;
        const LaneSet unsound = not_positive(fit.sound);
        for (int l = 0; l < kPack; ++l) {
          if (static_cast<int>(lags_.lane[l]) != lags) continue;
          draws.lose(unsound & 1u << l);
          fits_[l][i] = {fit.slope[fit.count].lane[l],
                         fit.level_ss.lane[l],
                         fit.rss[fit.count].lane[l],
                         0,
                         0,
                         regression.rows(),
                         lags,
                         lags + 1,
                         0};
        }
      }
    });
  }

  const Options& options_;
  PackedSystem system_;
  Index units_;
  int most_;
  double growth_;
  PackedRegression regression_;
  std::array<Pack, PackedSystem::kMostVariables> slopes_;
  Pack ratio_, lags_;
  std::array<PooledFit, kPack> plain_, augmented_;
  ByLane<UnitFit> fits_;
};

class Kao final : public Statistic, public Packable {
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

    const double r = variance_ratio(sample, context.execution);
    outcome.values = kao_rows(plain, augmented, r, static_cast<double>(e.cols()));
    if (!context.detailed) return outcome;
    report_fits(outcome, outcome.unit_statistics, fits);
    outcome.details = {{"lags", lags}, {"rho", 1 + plain.slope}, {"variance_ratio", r}};
    outcome.tables = {{"slopes", to_grid(slopes)}};
    return outcome;
  }

  std::optional<double> packed_cost() const override { return 4; }

  std::unique_ptr<PackedStatistic> packed(const Sample& design) const override {
    if (!PackedSystem::covers(design, options())) return nullptr;
    auto test = std::make_unique<PackedKao>(design, options());
    return test->usable() ? std::move(test) : nullptr;
  }

  void calibrate(Outcome& outcome, const UnitDistributions& unit_distributions,
                 bool detailed) const override {
    if (detailed) report_unit_distribution(outcome, unit_distributions, Tail::lower);
  }

 private:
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
    return {b[lags], rss, level_ss, rows, 1.0 * lags};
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
    traits.calibration = Traits::Calibration::reported;
    traits.cost = 25;
    return traits;
  }
};

}  // namespace

StatisticPtr kao(const Options& options) { return std::make_shared<Kao>(options); }

}  // namespace panelroots
