// Group-mean and pooled FMOLS and DOLS.
#include "estimation/slope_errors.hpp"

namespace panelroots {

namespace {

UnitEstimate dynamic_estimate(Unit<double>& unit, const Options& options, int lags, int leads) {
  const UnitSystem system(unit.panel.sample, unit.index, options.terms_of(unit.index));
  const Index k = system.regressors();
  Design design(system.periods(), system.terms);
  for (const Vector& x : system.x) design.add(x);
  for (const Vector& dx : system.dx) design.add_lags(dx, -leads, lags);
  const Matrix z = design.add(system.y).build();
  const Index count = z.cols() - 1;
  const LeastSquares fit(z);
  system.require_sound_levels(fit, count);
  std::vector<Index> slopes_last;
  for (Index c = 0; c < count; ++c) slopes_last.push_back((c + system.terms + k) % count);
  UnitEstimate estimate{fit.coefficients(count).segment(system.terms, k),
                        fit.subset(slopes_last).purged_gram(count - k, k), 0, z.rows()};
  const Vector residuals = design.scatter(fit.residuals(z, count));
  estimate.long_run = long_run_variance(as_series(unit, residuals), options.long_run);
  return estimate;
}

UnitEstimate modified_estimate(const Relation<double>& relation, const Options& options) {
  const FullyModified<double> fit(relation, options);
  const int k = relation.regressors();
  const auto information = [&](Index a, Index b) { return fit.information(int(a), int(b)); };
  return {Eigen::Map<const Vector>(fit.slopes, k), Matrix::NullaryExpr(k, k, information),
          fit.long_run, fit.residuals.rows.count()};
}

Estimate estimate_panel(const Sample& sample, const Options& options, bool pooled, int threads,
                        const Progress& progress,
                        const std::function<UnitEstimate(Unit<double>&)>& estimate_unit) {
  Monitor monitor(progress);
  const Execution execution = execution_of(threads, &monitor);
  const Index units = sample.y.units(), k = static_cast<Index>(sample.x.size());
  options.check(sample.y.periods(), units);
  screen_units(sample.y, 0);
  OwnedSample owned(sample);
  if (options.demean) demean(owned, sample.size());
  prepare_system(owned, true);
  std::vector<UnitEstimate> each(units);
  Estimate result{{}, {}, {}, {}, Grid(units, k), Grid(units, k), std::vector<double>(units)};
  DataPanel<double>(owned.sample(), execution).for_each_unit([&](Unit<double>& unit) {
    const Index i = unit.index;
    each[i] = estimate_unit(unit);
    const Vector variances = each[i].long_run * inverse(each[i].information).diagonal();
    for (Index j = 0; j < k; ++j) {
      result.unit_params(i, j) = each[i].slopes[j];
      result.unit_std_errors(i, j) = std::sqrt(variances[j]);
    }
    if (!(variances.array() > 0).all())
      throw UnitFault{Cause::collinear, "has regressors that are nearly collinear"};
    result.nobs[i] = static_cast<double>(each[i].rows);
  });

  Vector params(k), errors(k), at_zero(k), per_unit(k);
  std::vector<Matrix> weights(units, Matrix::Identity(k, k) / units);
  if (pooled) {
    Matrix information = Matrix::Zero(k, k), middle = information, weighted = Matrix::Zero(k, 1);
    for (const UnitEstimate& unit : each) {
      information += unit.information;
      middle += unit.long_run * unit.information;
      weighted += product(unit.information, unit.slopes);
    }
    params = solve(information, weighted);
    errors = solve(information, solve(information, middle).transpose()).diagonal().cwiseSqrt();
    per_unit = errors.cwiseInverse();
    for (Index i = 0; i < units; ++i) weights[i] = solve(information, each[i].information);
    at_zero = params.cwiseProduct(per_unit);
  } else {
    // Pedroni's t-ratio is the scaled sum of the units' own, not the mean over its standard error.
    const Matrix slopes = to_matrix(result.unit_params.view()),
                 spread = to_matrix(result.unit_std_errors.view());
    for (Index j = 0; j < k; ++j) {
      params[j] = slopes.col(j).mean();
      errors[j] = spread.col(j).norm() / units;
      at_zero[j] = slopes.col(j).cwiseQuotient(spread.col(j)).sum() / std::sqrt(units);
      per_unit[j] = spread.col(j).cwiseInverse().sum() / std::sqrt(units);
    }
  }
  if (!errors.allFinite() || !at_zero.allFinite()) {
    throw DataError(Cause::out_of_range,
                    "and its regressors differ too much in scale; rescale them");
  }
  result.params.assign(params.begin(), params.end());
  result.std_errors.assign(errors.begin(), errors.end());
  result.t_at_zero.assign(at_zero.begin(), at_zero.end());
  result.t_per_unit.assign(per_unit.begin(), per_unit.end());
  add_slope_errors(result, owned.sample(), options, std::move(weights), execution);
  return result;
}

}  // namespace

Estimate fmols(const Sample& sample, const Options& options, bool pooled, int threads,
               const Progress& progress) {
  return estimate_panel(sample, options, pooled, threads, progress, [&](Unit<double>& unit) {
    return modified_estimate({unit, unit.panel.coverage(), options.terms_of(unit.index)}, options);
  });
}

Estimate dols(const Sample& sample, const Options& options, int lags, int leads, bool pooled,
              int threads, const Progress& progress) {
  if (lags < 0 || leads < 0) throw OptionError(lags < 0 ? "lags" : "leads", "must not be negative");
  if (lags >= sample.y.periods() - leads)
    throw DataError(Cause::too_short, "is too short for these lags and leads");
  return estimate_panel(sample, options, pooled, threads, progress, [&](Unit<double>& unit) {
    return dynamic_estimate(unit, options, lags, leads);
  });
}

}  // namespace panelroots
