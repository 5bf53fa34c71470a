// Nazlioglu and Karul (2017): Hadri's test around a smooth curve, with the cross-section mean for a
// common factor. The null is stationarity.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/basis.hpp"
#include "panel/demeaned.hpp"
#include "panel/key.hpp"
#include "panelroots/breaks.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/kpss_mean.hpp"

namespace panelroots {

namespace {

/// Orthonormal columns that span the deterministics, and a sine and cosine of `frequency` cycles.
Matrix fourier_basis(Index periods, int terms, int frequency) {
  std::vector<int> rows(periods);
  std::iota(rows.begin(), rows.end(), 0);
  const auto angle =
      Eigen::ArrayXd::LinSpaced(periods, 1, periods) * (2 * kPi * frequency / periods);
  Basis basis(rows, terms, 2);
  basis.add(angle.sin().matrix()), basis.add(angle.cos().matrix());
  return basis.columns();
}

/// tr K and 2 tr K^2 in a long series, where K = (CC' - UU') / T^2 is the covariance of the
/// residuals' partial sums: C cumulates, and U is C times the basis.
Moments fourier_moments(int terms, int frequency) {
  const Index periods = std::max<Index>(2000, 20 * Index{frequency});
  const double n = static_cast<double>(periods);
  const Matrix u = cumulated(fourier_basis(periods, terms, frequency));
  const double own_squares = n * (n + 1) * (n * n + n + 1) / 6;  // of the entries of CC'
  const double mixed = cumulated(u.colwise().reverse()).squaredNorm();
  return {(n * (n + 1) / 2 - u.squaredNorm()) / (n * n),
          2 * (own_squares - 2 * mixed + gram(u).squaredNorm()) / (n * n * n * n)};
}

class FourierKpss final : public Formula<FourierKpss, KpssMean> {
 public:
  FourierKpss(const Options& options, int frequency, bool common_factor)
      : Formula(options, describe(frequency, common_factor), true),
        terms_(deterministic_terms(common_trend(options))),
        frequency_(frequency),
        common_factor_(common_factor) {
    if (terms_ == 0) throw OptionError("trend", "must include a constant for fourier_kpss");
    if (frequency < 1 || frequency > kHighestFrequency)
      throw OptionError("frequency", "must lie between 1 and 10,000");
    moments_ = fourier_moments(terms_, frequency);
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Index periods = panel.periods(), units = panel.units();
    if (common_factor_ && context.detailed) require_average(panel.sample.y.values);
    const SeriesList<Real> curve = curve_of(panel);
    SeriesList<Real> all = curve;
    if (common_factor_) all.push_back(factor_of(panel, curve));
    ByLane<Real, Measured> measured(panel);
    Grid fitted(context.detailed ? periods : 0, units), common = fitted;
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Series<Real> y = unit.series(0), rough = outside(all, y);
      // A second pass removes what rounding left of a factor that dwarfs the unit's own part.
      const Series<Real> e = kSingle<Real> ? outside(all, rough) : rough;
      measure(unit, e, 0, sum_of_squares(y), measured);
      if (!context.detailed) return;
      const Series<Real> around_curve = outside(curve, y);
      for (Index t = 0, i = unit.index; t < periods; ++t) {
        fitted(t, i) = panel.sample.y.values(t, i) - Lane{}(around_curve[t]);
        common(t, i) = Lane{}(around_curve[t] - e[t]);
      }
    });
    finish_lanes(panel, context, [&](Lane lane) {
      Outcome outcome =
          pool(panel.coverage(), measured[lane], context.detailed, [&](Index) { return moments_; });
      if (!context.detailed) return outcome;
      outcome.tables = {{"series", to_grid(to_matrix(panel.sample.y.values))},
                        {"fitted", std::move(fitted)}};
      outcome.state = std::move(common);
      return outcome;
    });
  }

  /// The null keeps the common factor as it is, since only the rest decides the statistic. It is
  /// magnified, or the mean of a draw's own units would make another factor of it.
  NullModel null_model(const Outcome& observed) const override {
    NullModel model = Statistic::null_model(observed);
    const Matrix common = 1000 * to_matrix(state_of<Grid>(observed).view());
    if (common_factor_) model.baseline = to_grid(common);
    const Matrix curve = fourier_basis(common.rows(), terms_, frequency_).rightCols(2);
    model.fitted_terms = [this, common, curve](Index unit) {
      Matrix columns(curve.rows(), 3);
      columns << curve, common.col(unit);
      return to_grid(columns.leftCols(2 + common_factor_));
    };
    return model;
  }

 private:
  static constexpr int kHighestFrequency = 10'000;

  static Traits describe(int frequency, bool common_factor) {
    Traits traits{make_key(std::string("fourier_kpss"), frequency, common_factor)};
    traits.balanced_only = true;
    traits.additive = !common_factor;
    traits.pools_scales = common_factor;
    traits.cost = 4;
    return traits;
  }

  /// `s` less its part in the span of the orthonormal `basis`.
  template <class Real>
  static Series<Real> outside(const SeriesList<Real>& basis, const Series<Real>& s) {
    Sum<Real> rest(s, 1, static_cast<int>(basis.size()));
    for (const Series<Real>& column : basis) rest.plus(column, -dot(s, column));
    return rest.series();
  }

  template <class Real>
  SeriesList<Real> curve_of(Panel<Real>& panel) const {
    const Index periods = panel.periods();
    const Index fewest = std::max(2 * frequency_ + 1, terms_ + 2 + common_factor_ + kFewestDegrees);
    if (periods < fewest) {
      throw DataError(Cause::too_short,
                      "has " + std::to_string(periods) + " periods, and frequency " +
                          std::to_string(frequency_) + " needs " + std::to_string(fewest));
    }
    const Matrix basis = fourier_basis(periods, terms_, frequency_);
    const Series<Real> all{nullptr, rows_of(panel.coverage(), 0), &panel.common};
    SeriesList<Real> columns;
    for (Index c = 0; c < basis.cols(); ++c)
      columns.push_back(by_period(all, [&](int t) { return basis(t, c); }));
    return columns;
  }

  /// The units' mean around the curve, at length one; zero if it is only rounding error.
  template <class Real>
  static Series<Real> factor_of(Panel<Real>& panel, const SeriesList<Real>& curve) {
    const auto sums = panel.sum_units(panel.periods() + 1, [&](Unit<Real>& unit, Real* total) {
      const Series<Real> y = Sum(unit.series(0), unit.relative_scale()).series();
      add_to(total, y, 1), total[panel.periods()] += sum_of_squares(y);
    });
    const Series<Real> sum =
        outside(curve, outside(curve, {sums.data(), curve[0].rows, &panel.common}));
    const Real squares = sum_of_squares(sum), rounding = 1e-20 * panel.units() * sums.back();
    return Sum(sum, if_above(squares, rounding, 1 / square_root(squares), 0)).series();
  }

  int terms_, frequency_;
  bool common_factor_;
  Moments moments_{};
};

}  // namespace

StatisticPtr fourier_kpss(const Options& options, int frequency, bool common_factor) {
  return std::make_shared<FourierKpss>(options, frequency, common_factor);
}

}  // namespace panelroots
