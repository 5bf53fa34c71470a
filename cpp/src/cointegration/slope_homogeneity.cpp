// Pesaran and Yamagata (2008), and Blomquist and Westerlund (2013): how far the units' slopes lie
// from their weighted mean.
#include <numeric>

#include "cointegration/purged_relation.hpp"
#include "panel/conventions.hpp"
#include "panel/key.hpp"
#include "panel/prepare.hpp"
#include "panelroots/cointegration.hpp"
#include "regression/long_run.hpp"
#include "statistic/formula.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// The b of matrix * b = right; a fault unless the matrix is positive definite.
template <class Real, class Right, class Fault>
const Real* solution(Workspace<Real>& space, const Symmetric<Real>& matrix, Right right,
                     double rows, Fault fault) {
  const int k = matrix.size;
  const auto bordered = Symmetric<Real>::zeros(space, k + 1);
  std::copy_n(matrix.values, Symmetric<Real>::entries(k), bordered.values);
  for (int j = 0; j < k; ++j) bordered(k, j) = right(j);
  const Fit<Real> fit = fit_products(space, bordered, rows);
  space.require(fit.rank - (k - 1), fault);
  return fit.coefficients;
}

/// gap' matrix gap, for gap(j) = a[j] - b[j].
template <class Real>
Real distance_between(const Real* a, const Real* b, const Symmetric<Real>& matrix) {
  Real sum = 0;
  for (int j = 0; j < matrix.size; ++j) {
    for (int m = 0; m < matrix.size; ++m) sum += (a[j] - b[j]) * matrix(j, m) * (a[m] - b[m]);
  }
  return sum;
}

/// Stata's xthst evaluates the quadratic spectral kernel at j / lags, and stops at `lags`.
template <class Real>
Symmetric<Real> cut_spectral_covariance(const SeriesList<Real>& scores, const Real& lags) {
  const int k = static_cast<int>(scores.size()), rows = scores[0].rows.count();
  const int most = static_cast<int>(std::min<double>(largest(lags), scores[0].space->periods));
  const auto sums = Symmetric<Real>::zeros(*scores[0].space, k);
  SeriesList<Real> filled;
  for (const Series<Real>& s : scores) filled.push_back(padded(s, most));
  for (int j = 0; j <= most; ++j) {
    const Real weight = by_lane<Real>([&](Lane lane) {
      const double a = 1.2 * kPi * j / lane(lags);
      return j == 0 ? 0.5 : j > lane(lags) ? 0 : 3 * (std::sin(a) / a - std::cos(a)) / (a * a);
    });
    for (int a = 0; a < k; ++a) {
      for (int b = 0; b <= a; ++b) {
        sums(a, b) += weight / rows *
                      (dot(filled[a], filled[b].lagged(j)) + dot(filled[b], filled[a].lagged(j)));
      }
    }
  }
  return sums;
}

class SlopeHomogeneity final : public Formula<SlopeHomogeneity> {
 public:
  SlopeHomogeneity(const Options& options, std::optional<int> mean_lags, bool hac)
      : Formula(options, describe(options, mean_lags, hac)),
        terms_(deterministic_terms(common_trend(options))),
        mean_lags_(mean_lags),
        hac_(hac),
        stata_(conventions_of(options.compat).stata_slope_test) {
    if (mean_lags.value_or(0) < 0) throw OptionError("mean_lags", "must not be negative");
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const PurgedRelations<Real> relations(panel, options(), mean_lags_, context.detailed);
    const int k = relations.regressors(), entries = Symmetric<Real>::entries(k);
    // A unit's column holds a matrix, its slopes and its RSS. The matrix is X'X on its own scales,
    // until it and the slopes become the slopes' precision and the slopes on the shared scales.
    Columns<Real> kept(entries + k + 1, panel.units());
    const auto matrix_of = [&](Index i) { return Symmetric<Real>{kept[i], k}; };
    const auto slopes_of = [&](Index i) { return kept[i] + entries; };
    std::vector<double> rows(panel.units()), degrees(rows);
    const Real* pooled = relations.pooled_slopes(
        panel.sum_units(Symmetric<Real>::entries(k + 1), [&](Unit<Real>& unit, Real* sums) {
          const auto own = relations.of(unit);
          const Index i = unit.index;
          std::copy_n(own.products.values, entries, kept[i]);
          std::copy_n(own.fit.coefficients, k, slopes_of(i));
          slopes_of(i)[k] = own.fit.rss;
          rows[i] = own.series[0].rows.count(), degrees[i] = rows[i] - own.purged;
          relations.pool(unit, own, sums);
        }));

    std::vector<Real> sums = panel.sum_units(entries + k, [&](Unit<Real>& unit, Real* out) {
      const Symmetric<Real> matrix = matrix_of(unit.index);
      Real *const slopes = slopes_of(unit.index), *const common = unit.take(k);
      const auto factor = [&](int j) { return relations.slope_factor(unit, j); };
      for (int j = 0; j < k; ++j) common[j] = pooled[j] * factor(j);
      const Symmetric<Real> precision = hac_ ? robust_precision(relations, unit, common) : matrix;
      const Real weight =
          hac_ ? 1 : degrees[unit.index] / (slopes[k] + distance_between(slopes, common, matrix));
      for (int j = 0; j < k; ++j) {
        slopes[j] /= factor(j);
        for (int m = 0; m <= j; ++m)
          *out++ += matrix(j, m) = precision(j, m) * weight * (factor(j) * factor(m));
      }
      for (int j = 0; j < k; ++j) {
        for (int m = 0; m < k; ++m) out[j] += matrix(j, m) * slopes[m];
      }
    });
    const Real* weighted = solution<Real>(
        panel.common, {sums.data(), k}, [&](int j) { return sums[entries + j]; }, panel.units(),
        [] { return collinear_regressors(1); });
    ByLane<Real> distances(panel);
    for (Index i = 0; i < panel.units(); ++i)
      distances.store(i, distance_between(slopes_of(i), weighted, matrix_of(i)));

    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome = standardised(distances[lane], degrees, k);
      if (!context.detailed) return outcome;
      outcome.units = {{"statistic", outcome.unit_statistics}, {"nobs", rows}};
      Grid slopes(panel.units(), k), mean(1, k);
      for (int j = 0; j < k; ++j) {
        const double scale = panel.largest_scale(0) / panel.largest_scale(j + 1);
        mean(0, j) = scale * lane(weighted[j]);
        for (Index i = 0; i < panel.units(); ++i) slopes(i, j) = scale * lane(slopes_of(i)[j]);
      }
      outcome.tables = {{"slopes", std::move(slopes)}, {"pooled_slopes", std::move(mean)}};
      if (mean_lags_) outcome.state = lagged_means(panel.sample, *relations.coverage());
      return outcome;
    });
  }

  /// The errors are what the means leave too, since a common factor may have a unit root.
  NullModel null_model(const Outcome& observed) const override {
    NullModel model = Statistic::null_model(observed);
    if (!mean_lags_) return model;
    model.fitted_terms = [means = state_of<Grid>(observed), given = model.fitted_terms](Index i) {
      if (!given) return means;
      const Grid own = given(i);
      Matrix both(means.rows, means.cols + own.cols);
      both << to_matrix(means.view()), to_matrix(own.view());
      return to_grid(both);
    };
    return model;
  }

 private:
  /// A column for each variable and lag. Before the first period, the first mean stands in.
  Grid lagged_means(const Sample& sample, const Coverage& complete) const {
    const std::vector<int> members = units_by_period(complete);
    const Index periods = complete.periods(), width = *mean_lags_ + 1;
    Grid means(periods, static_cast<Index>(sample.size()) * width);
    for (Index v = 0; v * width < means.cols; ++v) {
      const PanelView& values = sample.variable(v).values;
      const double origin = terms_ > 0 ? values(whole_span(complete, 0).begin, 0) : 0;
      for (Index i = 0; i < complete.units(); ++i) {
        rows_of(complete, i).for_each_period([&](int t) {
          means(t, v * width) += (values(t, i) - origin) / members[t];
        });
      }
      for (Index t = 0; t < periods; ++t) {
        for (Index c = v * width + 1; c < (v + 1) * width; ++c)
          means(t, c) = means(t > 0 && members[t - 1] > 0 ? t - 1 : t, c - 1);
      }
    }
    return means;
  }

  /// X'X inverse(V) X'X, where V is the long-run covariance of x times the errors at `slopes`.
  template <class Real>
  Symmetric<Real> robust_precision(const PurgedRelations<Real>& relations, Unit<Real>& unit,
                                   const Real* slopes) const {
    const auto own = relations.of(unit);
    const int k = relations.regressors();
    Sum<Real> sum(own.series[k], 1, k);
    for (int j = 0; j < k; ++j) sum.plus(own.series[j], -slopes[j]);
    const Series<Real> errors = sum.series();
    SeriesList<Real> scores;
    for (int j = 0; j < k; ++j)
      scores.push_back(by_period(errors, [&](int t) { return own.series[j][t] * errors[t]; }));
    const Symmetric<Real> covariance = covariance_of(scores);
    const double rows = errors.rows.count();
    const auto precision = Symmetric<Real>::zeros(unit, k);
    for (int j = 0; j < k; ++j) {
      const Real* column = solution(
          unit, covariance, [&](int m) { return own.products(m, j) / rows; }, rows,
          [] {
            return UnitFault{Cause::collinear,
                             "has a long-run covariance that is not positive definite"};
          });
      for (int a = 0; a <= j; ++a) {
        for (int m = 0; m < k; ++m) precision(a, j) += own.products(a, m) * column[m];
      }
    }
    return precision;
  }

  template <class Real>
  Symmetric<Real> covariance_of(const SeriesList<Real>& scores) const {
    const LongRun& spec = options().long_run;
    const Real lags = resolve_lags(scores, spec, rule_of_thumb_lags(scores[0].rows.count()));
    if (stata_ && spec.kernel == Kernel::quadratic_spectral)
      return cut_spectral_covariance(scores, lags);
    const LongRunCovariance<Real> found = long_run_covariance(scores, spec.kernel, lags);
    if (!stata_ || spec.kernel != Kernel::bartlett) return found.two_sided;
    // xthst subtracts each lag's transpose where it should add it, and reads the upper triangle.
    const int k = found.short_run.size;
    for (int a = 0; a < k; ++a) {
      for (int b = a + 1; b < k; ++b)
        found.short_run(a, b) += found.one_sided[b * k + a] - found.one_sided[a * k + b];
    }
    return found.short_run;
  }

  Outcome standardised(const std::vector<double>& distances, const std::vector<double>& degrees,
                       int k) const {
    const double units = static_cast<double>(distances.size());
    const double swamy = std::accumulate(distances.begin(), distances.end(), 0.0);
    const double m = std::accumulate(degrees.begin(), degrees.end(), 0.0) / units;
    const double delta = (swamy - units * k) / std::sqrt(2 * k * units);
    const double share = stata_ ? (m - k - 1) / (m + 1) : (m - k) / (m + 2);
    Outcome outcome;
    outcome.values = {delta / std::sqrt(share), delta};
    outcome.unit_statistics = distances;
    return outcome;
  }

  static Traits describe(const Options& options, std::optional<int> mean_lags, bool hac) {
    const Tail tail = conventions_of(options.compat).stata_slope_test ? Tail::both : Tail::upper;
    Traits traits{make_key(std::string("slope-homogeneity"), mean_lags.value_or(-1), hac),
                  {{"delta_adj", tail}, {"delta", tail}}};
    traits.null = NullModel::Kind::regression;
    traits.unit_tail = Tail::upper;
    traits.min_units = mean_lags ? 3 : 2;
    traits.cost = (hac ? 10 : 3) * (mean_lags ? 2 : 1);
    return traits;
  }

  int terms_;
  std::optional<int> mean_lags_;
  bool hac_, stata_;
};

}  // namespace

StatisticPtr slope_homogeneity(const Options& options, std::optional<int> mean_lags, bool hac) {
  return std::make_shared<SlopeHomogeneity>(options, mean_lags, hac);
}

}  // namespace panelroots
