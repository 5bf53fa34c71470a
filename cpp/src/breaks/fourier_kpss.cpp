// Nazlioglu and Karul (2017): Hadri's test around a smooth curve, with the cross-section mean for a
// common factor. The null is stationarity.
#include <algorithm>
#include <cmath>

#include "breaks/kpss_mean.hpp"
#include "panel/demeaned.hpp"
#include "panel/key.hpp"
#include "panelroots/breaks.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"

namespace panelroots {

namespace {

/// Removes from `v` its part in the span of the orthonormal `basis`.
void purge_of(const MatrixRef& basis, Eigen::Ref<Vector> v) {
  for (Index c = 0; c < basis.cols(); ++c) v -= dot(basis.col(c), v) * basis.col(c);
}

/// Orthonormal columns that span the deterministics, and a sine and cosine of `frequency` cycles.
Matrix fourier_basis(Index periods, int terms, int frequency) {
  const Eigen::ArrayXd t = Eigen::ArrayXd::LinSpaced(periods, 1, periods) / periods;
  const Eigen::ArrayXd angle = 2 * kPi * frequency * t;
  Matrix basis(periods, terms + 2);
  basis.col(0).setOnes();
  if (terms == 2) basis.col(1) = t;
  basis.col(terms) = angle.sin();
  basis.col(terms + 1) = angle.cos();
  for (Index c = 0; c < basis.cols(); ++c) {
    purge_of(basis.leftCols(c), basis.col(c));
    basis.col(c).normalize();
  }
  return basis;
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

class FourierKpss final : public KpssMean {
 public:
  FourierKpss(const Options& options, int frequency, bool common_factor)
      : KpssMean(options, describe(frequency, common_factor), true),
        terms_(deterministic_terms(common_trend(options))),
        frequency_(frequency),
        common_factor_(common_factor) {
    if (terms_ == 0) throw OptionError("trend", "must include a constant for fourier_kpss");
    if (frequency < 1 || frequency > kHighestFrequency)
      throw OptionError("frequency", "must lie between 1 and 10,000");
    moments_ = fourier_moments(terms_, frequency);
  }

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Variable& y = sample.y;
    if (common_factor_ && context.detailed) require_average(y.values);
    Matrix e = from_first_values(y);
    const Vector sizes = e.colwise().squaredNorm();
    remove_curve(e);
    Outcome outcome = blank(y.units());
    const Matrix around_curve = context.detailed ? e : Matrix();
    remove_factor(e, sizes.mean());
    for_each_unit(y.units(), y.periods(), context.execution,
                  [&](Index i) { measure(e.col(i), sizes[i], moments_, outcome.terms.row(i)); });
    pool(outcome, y, context.detailed);
    if (context.detailed) {
      const Matrix values = to_matrix(y.values);
      outcome.tables = {{"series", to_grid(values)}, {"fitted", to_grid(values - around_curve)}};
      outcome.state = to_grid(around_curve - e);
    }
    return outcome;
  }

  /// The null keeps the common factor as it is, since only the rest decides the statistic. It is
  /// magnified, or the mean of a draw's own units would make another factor of it.
  NullModel null_model(const Outcome& observed) const override {
    NullModel model = Statistic::null_model(observed);
    const Matrix common = 1000 * to_matrix(state_of<Grid>(observed).view());
    if (common_factor_) model.baseline = to_grid(common);
    model.stationary_part = [this, common](const Sample& sample) {
      Matrix e = from_first_values(sample.y);
      e += common;
      const double size = e.colwise().squaredNorm().mean();
      remove_curve(e);
      remove_factor(e, size);
      return to_grid(e);
    };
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

  void remove_curve(Matrix& series) const {
    const Index periods = series.rows();
    const Index fewest = std::max(2 * frequency_ + 1, terms_ + 2 + common_factor_ + kFewestDegrees);
    if (periods < fewest) {
      throw DataError(Cause::too_short,
                      "has " + std::to_string(periods) + " periods, and frequency " +
                          std::to_string(frequency_) + " needs " + std::to_string(fewest));
    }
    const Matrix basis = fourier_basis(periods, terms_, frequency_);
    for (Index i = 0; i < series.cols(); ++i) purge_of(basis, series.col(i));
  }

  /// `size` is a typical unit's sum of squares. A mean that is only rounding error is left.
  void remove_factor(Matrix& series, double size) const {
    Vector factor = series.rowwise().mean();
    if (!common_factor_ || !(factor.squaredNorm() > 1e-20 * size)) return;
    factor.normalize();
    for (Index i = 0; i < series.cols(); ++i) purge_of(factor, series.col(i));
  }

  static Matrix from_first_values(const Variable& y) {
    Matrix e(y.periods(), y.units());
    for (Index i = 0; i < y.units(); ++i) e.col(i) = series_of(y, i, true);
    return e;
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
