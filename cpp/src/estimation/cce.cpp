// Pesaran (2006): slopes from regressions that are augmented by cross-section averages.
#include <algorithm>
#include <cmath>

#include "cointegration/system.hpp"
#include "linalg/basis.hpp"
#include "panel/demeaned.hpp"
#include "panelroots/estimation.hpp"

namespace panelroots {

namespace {

constexpr double kAverageRounding = 1e-14;  // of the largest value that went into an average

/// Each period's mean of one variable. That of a demeaned x is rounding error, and is set to zero.
struct PeriodMeans {
  explicit PeriodMeans(const Variable& variable) : values(variable.periods()) {
    double spread = 0;
    for (Index t = 0; t < values.size(); ++t) {
      double sum = 0, count = 0, origin = kMissing;
      for (Index i = 0; i < variable.units(); ++i) {
        const double value = variable.values(t, i);
        if (std::isnan(value)) continue;
        if (count++ == 0) origin = value;  // keeps the digits of data far from zero
        sum += value - origin;
        spread = std::max(spread, std::abs(value - origin));
        rounding = std::max(rounding, kAverageRounding * std::abs(value));
      }
      values[t] = origin + sum / count;
    }
    common = !(spread > rounding);
    if (is_demeaned(variable.values)) values.setZero();
  }

  Vector values;
  double rounding = 0;
  bool common;  ///< the variable is the same in every unit
};

struct PurgedFit {
  Vector slopes;
  Matrix information;
  Vector variances;  ///< Newey and West's sandwich
  Index rows;
};

PurgedFit fit_given_means(const UnitSystem& system, const std::vector<PeriodMeans>& means,
                          const LongRun& long_run) {
  const Index k = system.regressors();
  Design design(system.periods(), system.terms);
  for (const PeriodMeans& mean : means) design.add(mean.values);
  for (const Vector& x : system.x) design.add(x);
  const Matrix z = design.add(system.y).build();
  Basis basis(design.rows(), system.terms, 2 * k + 2);
  for (Index v = 0; v <= k; ++v) basis.add(z.col(system.terms + v), means[v].rounding);
  const Matrix purged = basis.purged(z.rightCols(k + 1));
  for (Index j = 0; j < k; ++j) {
    if (basis.add(z.col(z.cols() - 1 - k + j), means[j + 1].rounding)) continue;
    throw UnitFault{Cause::collinear, "is collinear with the averages and the other regressors",
                    static_cast<int>(j) + 1};
  }
  if (!basis.add(z.col(z.cols() - 1), means[0].rounding)) {
    throw UnitFault{Cause::no_variation, "is fitted exactly by the regressors and the averages"};
  }
  const LeastSquares fit(purged);
  require_sound(fit, k);
  PurgedFit result{fit.coefficients(k), fit.purged_gram(0, k), Vector(k), z.rows()};
  const Matrix influence = product(purged.leftCols(k), inverse(result.information));
  const Vector e = fit.residuals(purged, k);
  Workspace<double> space(system.periods());
  for (Index j = 0; j < k; ++j) {
    const Vector scores = design.scatter(influence.col(j).cwiseProduct(e));
    result.variances[j] = z.rows() * long_run_variance(as_series(space, scores), long_run);
  }
  return result;
}

}  // namespace

Estimate cce(const Sample& sample, const Options& options, bool pooled, int threads,
             const Progress& progress) {
  Monitor monitor(progress);
  const Execution execution = execution_of(threads, &monitor);
  const Index units = sample.y.units(), k = static_cast<Index>(sample.x.size());
  options.check(sample.y.periods(), units);
  screen_units(sample.y, 0);
  if (units < 3) {
    throw DataError(Cause::too_few_units,
                    "has " + std::to_string(units) + " unit(s), and cross-section averages need 3");
  }
  require_average(sample.y.values);
  OwnedSample owned(sample);
  prepare_system(owned, true);
  std::vector<PeriodMeans> means;
  for (Index v = 0; v <= k; ++v) {
    if (!means.emplace_back(owned.sample().variable(v)).common) continue;
    throw DataError(Cause::collinear,
                    "is the same in every unit, so the cross-section averages absorb it" +
                        std::string(v > 0 ? " and it has no slope" : ""),
                    static_cast<int>(v));
  }
  std::vector<PurgedFit> each(units);
  for_each_unit(units, sample.y.periods(), execution, [&](Index i) {
    each[i] = fit_given_means(UnitSystem(owned.sample(), i, options.terms_of(i)), means,
                              options.long_run);
  });

  Estimate result{{}, {}, {}, {}, Grid(units, k), Grid(units, k), std::vector<double>(units)};
  Matrix information = Matrix::Zero(k, k);
  Vector mean = Vector::Zero(k), params = mean, variances = mean;
  for (const PurgedFit& unit : each) information += unit.information, mean += unit.slopes / units;
  for (Index i = 0; i < units; ++i) {
    const Matrix weight =
        pooled ? solve(information, each[i].information) : Matrix(Matrix::Identity(k, k) / units);
    params += product(weight, each[i].slopes);
    variances += product(weight, each[i].slopes - mean).cwiseAbs2() * (units / (units - 1.0));
    for (Index j = 0; j < k; ++j) {
      result.unit_params(i, j) = each[i].slopes[j];
      result.unit_std_errors(i, j) = std::sqrt(each[i].variances[j]);
    }
    result.nobs[i] = static_cast<double>(each[i].rows);
  }
  for (Index j = 0; j < k; ++j) {
    const double error = std::sqrt(variances[j]);
    if (!(error > 0) || !std::isfinite(error + params[j] / error)) {
      throw DataError("gives no finite standard error; look for units that repeat, or rescale");
    }
    result.params.push_back(params[j]);
    result.std_errors.push_back(error);
    result.t_at_zero.push_back(params[j] / error);
    result.t_per_unit.push_back(1 / error);
    result.errors.push_back({0, error, units - 1.0});
  }
  return result;
}

}  // namespace panelroots
