// The estimators that regress the level of y on x, unit by unit.
#include "cointegration/relation.hpp"
#include "estimation/bootstrap.hpp"

namespace panelroots {

namespace {

/// How a unit's covariance is estimated from its residuals.
enum class Variance { plain, long_run, newey_west };

struct StaticFit {
  StaticFit(const EstimationData& data, const std::vector<UnitDesign>& designs, const Matrix& y,
            Variance kind, const Execution& execution)
      : units(data.units()), residuals(kind == Variance::plain ? 0 : data.periods(), data.units()) {
    for_each_unit(data.units(), data.periods(), execution, [&](Index i) {
      const UnitDesign& design = designs[i];
      const Vector own = design.at(y.col(i)), purged = design.basis.purged(own, 2);
      units[i].slopes = design.slopes(purged);
      const Vector e = purged - design.x.lazyProduct(units[i].slopes);
      if (!(sum_of_squares(e) > 1e-28 * sum_of_squares(own) + 1e-24 * sum_of_squares(purged)))
        throw fitted_exactly();
      units[i].covariance = sum_of_squares(e) / design.degrees() * design.inverse;
      if (kind == Variance::plain) return;
      design.scatter(e, residuals.col(i));
      Workspace<double> space(data.periods());
      const auto long_run = [&](const Vector& values) {
        Vector calendar(data.periods());
        design.scatter(values, calendar);
        return long_run_variance(as_series(space, calendar), data.options.long_run);
      };
      if (kind == Variance::long_run) units[i].covariance = long_run(e) * design.inverse;
      for (std::size_t c = 0; kind == Variance::newey_west && c < design.varying.size(); ++c) {
        const Index j = design.varying[c];
        units[i].covariance(j, j) =
            design.size() * long_run(product(design.x, design.inverse.col(j)).cwiseProduct(e));
      }
    });
  }

  std::vector<UnitSlopes> units;
  Matrix residuals;
};

/// A pooled estimator's residuals are those at its one slope.
Matrix residuals_at(const EstimationData& data, const std::vector<UnitDesign>& designs,
                    const StaticFit& fit, const Vector& params) {
  Matrix e = fit.residuals;
  for (Index i = 0; data.pooled && i < data.units(); ++i) {
    const Vector gap = product(designs[i].x, fit.units[i].slopes - params);
    for (Index r = 0; r < gap.size(); ++r) e(designs[i].rows[r], i) += gap[r];
  }
  return e;
}

/// With the errors that the spread of the units' slopes gives (Pesaran 2006, equations 58 and 67).
Estimate by_spread(const EstimationData& data, const std::vector<UnitDesign>& designs,
                   const Weights& weights, const StaticFit& fit) {
  if (data.units() < 2)
    throw DataError(Cause::too_few_units, "has 1 unit, and a mean group needs 2");
  PanelSlopes panel = weights.combine(fit.units);
  Vector mean = Vector::Zero(data.regressors());
  for (const UnitSlopes& unit : fit.units) mean += unit.slopes / data.units();
  // The paper measures a pooled slope's spread from the mean group's, where every unit has one.
  const auto whole = [&](const UnitDesign& d) {
    return static_cast<Index>(d.varying.size()) == mean.size();
  };
  if (std::all_of(designs.begin(), designs.end(), whole))
    panel.contributions = weights.contributions(fit.units, mean);
  return make_estimate(data, designs, fit.units, panel.estimate, panel.spread(), data.units() - 1.0,
                       residuals_at(data, designs, fit, panel.estimate));
}

/// Bootstraps the estimator that `fit` applies to each unit of a y.
void bootstrap(Estimate& estimate, const EstimationData& data, const Weights& weights,
               const std::vector<CommonTerm>& common, bool responds,
               const std::function<StaticFit(const Matrix&)>& fit) {
  if (data.inference.method == Method::asymptotic) return;
  const Refit refit = [&](const Matrix& y) { return weights.combine(fit(y).units); };
  add_bootstrap_errors(estimate, data, ErrorModel(data, common, responds, 0), weights,
                       refit(data.y), refit);
}

/// Least squares with errors from the spread of the units' slopes. Unless the errors `respond` to
/// x, it has no bias. With `recompute`, the common term is made anew from each replication's y.
Estimate least_squares(const EstimationData& data, const Controls& controls, bool respond,
                       const std::function<CommonTerm(const Matrix&)>& recompute = {}) {
  const std::vector<UnitDesign> designs = unit_designs(data, controls);
  const Weights weights(data, designs);
  Estimate result = by_spread(data, designs, weights,
                              {data, designs, data.y, Variance::newey_west, data.execution});
  bootstrap(result, data, weights, controls.common, respond, [&](const Matrix& y) {
    if (!recompute) return StaticFit(data, designs, y, Variance::plain, {});
    const Controls anew{0, 0, 0, {recompute(y)}};
    std::vector<UnitDesign> own;
    for (Index i = 0; i < data.units(); ++i) own.emplace_back(data, i, anew, designs[i].rows);
    return StaticFit(data, own, y, Variance::plain, {});
  });
  return result;
}

/// FMOLS and DOLS have errors from the units' own. Pedroni's t-ratio for a group mean is the scaled
/// sum of the units' own, not the mean over its standard error.
Estimate cointegrating(
    const EstimationData& data, const std::vector<UnitDesign>& designs,
    const std::function<StaticFit(const Matrix&, Variance, const Execution&)>& fit_of) {
  const Weights weights(data, designs);
  const StaticFit fit = fit_of(data.y, Variance::long_run, data.execution);
  const Vector params = weights.combine(fit.units).estimate;
  Estimate result = make_estimate(data, designs, fit.units, params, weights.covariance(fit.units),
                                  kNormalDegrees, residuals_at(data, designs, fit, params));
  for (Index j = 0; !data.pooled && j < params.size(); ++j) {
    result.t_at_zero[j] = result.t_per_unit[j] = 0;
    for (Index i = 0; i < data.units(); ++i) {
      const double share = 1 / (result.unit_std_errors(i, j) * std::sqrt(data.units()));
      result.t_at_zero[j] += share * result.unit_params(i, j), result.t_per_unit[j] += share;
    }
  }
  bootstrap(result, data, weights, {}, true,
            [&](const Matrix& y) { return fit_of(y, Variance::plain, {}); });
  return result;
}

StaticFit fully_modified(const EstimationData& data, const std::vector<UnitDesign>& designs,
                         const Matrix& y, Variance kind, const Execution& execution) {
  StaticFit fit(data, designs, y, kind, execution);
  Sample sample = data.sample();
  sample.y.values = view_of(y);
  DataPanel<double>(sample, execution).for_each_unit([&](Unit<double>& unit) {
    const UnitDesign& design = designs[unit.index];
    if (design.varying.empty()) return;
    Relation<double> relation(unit, unit.panel.coverage(), data.options,
                              data.options.terms_of(unit.index));
    relation.keep(design.varying);
    const FullyModified<double> modified(relation, data.options);
    UnitSlopes& own = fit.units[unit.index];
    const Vector plain = own.slopes;
    own.slopes(design.varying) = Eigen::Map<const Vector>(modified.slopes, relation.regressors());
    if (kind == Variance::plain) return;
    own.covariance = modified.long_run * design.inverse;
    const Vector gap = product(design.x, plain - own.slopes);
    for (Index r = 0; r < gap.size(); ++r) fit.residuals(design.rows[r], unit.index) += gap[r];
  });
  return fit;
}

/// The running sum of each period's mean change of y, less what the pooled slopes of the changes
/// explain of it.
CommonTerm common_process(const EstimationData& data, const Matrix& y) {
  const Index k = data.regressors();
  Matrix products = Matrix::Zero(k + 1, k + 1), means = Matrix::Zero(data.periods(), k + 1),
         changes(data.units(), k + 1);
  for (Index t = 1; t < data.periods(); ++t) {
    Index n = 0;
    for (Index i = 0; i < data.units(); ++i) {
      if (std::isnan(changes(n, k) = y(t, i) - y(t - 1, i))) continue;
      for (Index j = 0; j < k; ++j) changes(n, j) = data.x_of(j, i)[t] - data.x_of(j, i)[t - 1];
      ++n;
    }
    if (n == 0) continue;
    means.row(t) = changes.topRows(n).colwise().mean();
    products += gram(changes.topRows(n).rowwise() - means.row(t));
  }
  if (products.isZero(0))
    throw DataError(Cause::too_short, "has no two units with the same two periods in a row");
  const Vector slopes =
      product(pooled_inverse(products.topLeftCorner(k, k)), products.col(k).head(k));
  Vector path = means.col(k) - product(means.leftCols(k), slopes);
  for (Index t = 1; t < path.size(); ++t) path[t] += path[t - 1];
  return {path, 1e-14 * y.array().isNaN().select(0, y).cwiseAbs().maxCoeff()};
}

void require_not_negative(const char* option, std::optional<int> order) {
  if (order.value_or(0) < 0) throw OptionError(option, "must not be negative");
}

}  // namespace

Estimate fmols(const Sample& sample, const Options& options, bool pooled,
               const Inference& inference) {
  const EstimationData data(sample, options, inference, pooled);
  Controls rows;  // those that have a change, which costs no coefficient
  rows.back = 1;
  const std::vector<UnitDesign> designs = unit_designs(data, rows);
  return cointegrating(data, designs,
                       [&](const Matrix& y, Variance kind, const Execution& execution) {
                         return fully_modified(data, designs, y, kind, execution);
                       });
}

Estimate dols(const Sample& sample, const Options& options, std::optional<int> lags,
              std::optional<int> leads, bool pooled, const Inference& inference) {
  require_not_negative("lags", lags), require_not_negative("leads", leads);
  const EstimationData data(sample, options, inference, pooled);
  if (lags.value_or(0) >= data.periods() - leads.value_or(0))
    throw DataError(Cause::too_short, "is too short for these lags and leads");
  constexpr int kUsual = 2;
  Controls controls{leads.value_or(kUsual), lags.value_or(kUsual) + 1};
  for (int most = kUsual - 1; most >= 0 && !controls.fit(data); --most)
    controls = {leads.value_or(most), lags.value_or(most) + 1};
  const std::vector<UnitDesign> designs = unit_designs(data, controls);
  Estimate result =
      cointegrating(data, designs, [&](const Matrix& y, Variance kind, const Execution& execution) {
        return StaticFit(data, designs, y, kind, execution);
      });
  result.details.insert(
      result.details.end(),
      {{"lags", controls.changes - 1}, {"leads", controls.leads}, {"usual_order", kUsual}});
  return result;
}

Estimate mean_group(const Sample& sample, const Options& options, const Inference& inference) {
  OwnedSample complete(sample);  // a period's means are of the units that have its whole row
  if (options.demean) require_matching_units(sample), keep_complete_cases(complete);
  return least_squares({complete.sample(), options, inference, false}, {}, false);
}

Estimate cce(const Sample& sample, const Options& options, bool pooled,
             const Inference& inference) {
  const EstimationData data(sample, options, inference, pooled);
  return least_squares(data, {0, 0, 0, data.means()}, false);
}

Estimate amg(const Sample& sample, const Options& options, const Inference& inference) {
  const EstimationData data(sample, options, inference, false);
  data.means();  // refuses what has no cross-section
  const auto process = [&](const Matrix& y) { return common_process(data, y); };
  return least_squares(data, {0, 0, 0, {process(data.y)}}, false, process);
}

Estimate cs_dl(const Sample& sample, const Options& options, std::optional<int> x_lags,
               std::optional<int> mean_lags, const Inference& inference) {
  require_not_negative("x_lags", x_lags), require_not_negative("mean_lags", mean_lags);
  const EstimationData data(sample, options, inference, false);
  if (std::max(x_lags.value_or(0), mean_lags.value_or(0)) >= data.periods())
    throw DataError(Cause::too_short, "is too short for these lags");
  Controls controls{0, 0, 0, data.means()};
  for (int most = cube_root_lags(data);; --most) {
    controls.changes = x_lags.value_or(most);
    for (Index j = 1; j <= data.regressors(); ++j)
      controls.common[j].lags = mean_lags.value_or(most);
    if (most == 0 || controls.fit(data)) break;
  }
  Estimate result = least_squares(data, controls, true);
  result.details.insert(result.details.end(), {{"x_lags", controls.changes},
                                               {"mean_lags", controls.common[1].lags},
                                               {"usual_order", cube_root_lags(data)}});
  return result;
}

}  // namespace panelroots
