// Breitung (2000), and Breitung and Das's (2005) version for correlated units.
#include "panel/key.hpp"
#include "panelroots/unitroot.hpp"
#include "regression/adf.hpp"
#include "regression/series.hpp"
#include "statistic/pooling.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// A unit's transformed change and level, whose product has mean zero under the null.
struct Unbiased {
  Vector u, v;
  double variance;
  std::vector<int> rows;
};

Unbiased breitung_transform(const Variable& y, Index unit, int terms, int lags) {
  Vector levels = series_of(y, unit);
  const Vector changes = differences(levels);
  Design design(y.periods(), terms == 2 ? 1 : 0);
  Matrix z = design.add_lags(changes, 1, lags).add(changes).build();
  const Index n = z.rows(), k = z.cols() - 1;
  const LeastSquares fit(z);
  const Index used = fit.rank();  // an explosive unit's lags are collinear
  Unbiased result{fit.residuals(z, used), Vector(n), fit.rss(used) / (n - 1), design.rows()};
  if (terms < 2) {
    const double origin = terms == 1 ? levels[result.rows[0] - 1] : 0.0;
    for (Index r = 0; r < n; ++r) z(r, k) = levels[result.rows[r] - 1] - origin;
    result.v = LeastSquares(z).residuals(z, used);
    return result;
  }
  // Forward orthogonal deviations of the residuals, against their partial sums. The residuals sum
  // to zero, so the later ones sum to minus the earlier ones.
  double before = 0;
  for (Index r = 0; r < n; ++r) {
    const double later = static_cast<double>(n - 1 - r), w = result.u[r];
    result.v[r] = before;
    before += w;
    result.u[r] = later > 0 ? std::sqrt(later / (later + 1)) * (w + before / later) : 0.0;
  }
  result.v[n - 1] = 0;
  return result;
}

class Breitung final : public Statistic {
 public:
  Breitung(const Options& options, bool robust)
      : Statistic(options, describe(robust)), robust_(robust) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Index units = sample.y.units(), periods = sample.y.periods();
    Outcome outcome;
    std::vector<UnitFit> fits(units);
    if (context.detailed || options().selects_lags()) {
      AdfFits adf = fit_adf(sample.y, options(), {}, context.execution);
      fits = std::move(adf.fits);
      outcome.capped = std::move(adf.capped);
    } else {
      for (const UnitSpec& spec : plan_units(sample.y, options(), true, outcome.capped)) {
        fits[spec.unit].lags = spec.lags;
      }
    }
    outcome.terms = Grid(units, 2);
    Matrix u = Matrix::Zero(robust_ ? periods : 0, units), v = u;
    for_each_unit(units, periods, context.execution, [&](Index i) {
      const Unbiased unit = breitung_transform(sample.y, i, options().terms_of(i), fits[i].lags);
      outcome.terms(i, 0) = dot(unit.u, unit.v) / unit.variance;
      outcome.terms(i, 1) = sum_of_squares(unit.v) / unit.variance;
      for (Index r = 0; robust_ && r < unit.u.size(); ++r) {
        u(unit.rows[r], i) = unit.u[r];
        v(unit.rows[r], i) = unit.v[r];
      }
    });
    const std::vector<double> sums = sum_terms(outcome.terms, 0, units);
    outcome.values = combine(sums.data(), units);
    if (robust_) {
      int fewest = fits[0].lags;
      for (const UnitFit& fit : fits) fewest = std::min(fewest, fit.lags);
      outcome.values = {robust_ratio(u, v, sums[0] / sums[1], periods - fewest - 1)};
    }
    outcome.unit_values = by_unit(
        units, [&](Index i) { return outcome.terms(i, 0) / std::sqrt(outcome.terms(i, 1)); });
    if (context.detailed) {
      const std::vector<double>& t = outcome.unit_values;
      report_fits(outcome, t, fits);
      outcome.units.emplace_back("pvalue",
                                 by_unit(units, [&](Index i) { return probability_of(t[i]); }));
    }
    return outcome;
  }

  std::vector<double> combine(const double* sums, Index) const override {
    return {sums[0] / std::sqrt(sums[1])};
  }

 private:
  /// The sum of v' Omega v is the inner product of two Gram matrices, or the squared norm of v r'.
  static double robust_ratio(Matrix u, Matrix v, double slope, Index rows) {
    const double scale = v.cwiseAbs().maxCoeff();
    u /= scale;
    v /= scale;
    const double along = u.cwiseProduct(v).sum();
    const Matrix r = u - slope * v;
    const double spread = v.cols() <= v.rows()
                              ? gram(v).cwiseProduct(gram(r)).sum()
                              : cross(Matrix(v.transpose()), Matrix(r.transpose())).squaredNorm();
    return along / std::sqrt(spread / (rows - 1));
  }

  static Traits describe(bool robust) {
    Traits traits{make_key(std::string("breitung"), robust), {{"lambda"}}};
    traits.additive = !robust;
    traits.balanced_only = robust;
    traits.cost = robust ? 8 : 5;
    return traits;
  }

  bool robust_;
};

}  // namespace

StatisticPtr breitung(const Options& options, bool robust) {
  return std::make_shared<Breitung>(options, robust);
}

}  // namespace panelroots
