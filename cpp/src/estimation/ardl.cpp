// Autoregressive distributed lag models, in their error-correction form
//   dy(t) = speed (y(t-1) - theta'x(t)) + short-run terms + e(t).
#include "estimation/bootstrap.hpp"
#include "estimation/pmg.hpp"
#include "linalg/least_squares.hpp"
#include "regression/lag_choice.hpp"
#include "regression/series.hpp"

namespace panelroots {

namespace {

/// Starts for the search of the pooled mean group, beside the mean group and its median.
constexpr Index kMostUnitStarts = 50;
/// A second peak within this many points of log likelihood gets a caution.
constexpr double kRivalPeak = 5;

/// The units' regressions for one y.
class ArdlFit {
 public:
  ArdlFit(const EstimationData& data, const std::vector<UnitDesign>& designs, int lags,
          const Matrix& y, const Execution& execution)
      : moments(data.units()),
        units(data.units()),
        own_rss(data.units()),
        data_(data),
        designs_(designs),
        lags_(lags),
        y_(y) {
    for_each_unit(data.units(), data.periods(), execution, [&](Index i) { fit_unit(i); });
  }

  /// The lags of dy, y(-1) and dy.
  Matrix own_columns(Index i) const {
    const UnitDesign& design = designs_[i];
    Matrix z(design.size(), lags_ + 1);
    for (Index r = 0; r < z.rows(); ++r) {
      const double* now = &y_(design.rows[r], i);
      for (int lag = 1; lag < lags_; ++lag) z(r, lag - 1) = now[-lag] - now[-lag - 1];
      z(r, lags_ - 1) = now[-1], z(r, lags_) = now[0] - now[-1];
    }
    return z;
  }

  std::vector<PmgPeak> peaks(const std::vector<Vector>& starts) const {
    std::vector<PmgPeak> found = pmg_peaks(moments, starts);
    if (found.empty()) throw DataError(Cause::no_variation, "has a likelihood with no finite peak");
    return found;
  }

  /// The mean group, its median, and the units' own estimates, evenly by their ranks.
  std::vector<Vector> starts() const {
    Matrix all(data_.units(), data_.regressors());
    for (Index i = 0; i < all.rows(); ++i) all.row(i) = units[i].slopes;
    std::vector<Vector> own, result{Vector(all.cols()), all.colwise().mean()};
    for (Index j = 0; j < all.cols(); ++j) result[0][j] = median_of(all.col(j));
    for (const UnitSlopes& unit : units) own.push_back(unit.slopes);
    std::sort(own.begin(), own.end(), [](const Vector& a, const Vector& b) { return a[0] < b[0]; });
    const Index count = std::min(all.rows(), kMostUnitStarts);
    for (Index s = 0; s < count; ++s)
      result.push_back(own[s * (all.rows() - 1) / std::max<Index>(count - 1, 1)]);
    return result;
  }

  std::vector<CorrectionMoments> moments;
  std::vector<UnitSlopes> units;  ///< each with a theta of its own
  std::vector<double> own_rss;

 private:
  void fit_unit(Index i) {
    const UnitDesign& design = designs_[i];
    const Index k = data_.regressors();
    const Matrix own = design.basis.purged(own_columns(i), 2);
    Matrix z(design.size(), lags_ + k + 1);
    z << own.leftCols(lags_ - 1), design.x, own.rightCols(2);
    const LeastSquares fit(z);
    if (fit.rank() < lags_ - 1) throw collinear_regressors();
    const Matrix& g =
        (moments[i] = {fit.purged_gram(lags_ - 1, k + 2), 1.0 * design.size()}).products;
    std::vector<Index> kept = design.varying;
    kept.insert(kept.end(), {k, k + 1});
    // The last column of the inverse holds the regression of dy on the others.
    const Matrix inverse = inverse_among(g, kept, 1e-14);
    if (inverse.size() == 0) throw fitted_exactly();
    units[i].slopes = -inverse.col(k + 1).head(k) / inverse(k, k + 1);
    const UnitCorrection unit(moments[i], units[i].slopes);
    own_rss[i] = unit.rss;
    units[i].covariance = unit.rss / (design.degrees() - lags_) *
                          inverse_among(unit.information(moments[i]), design.varying);
  }

  const EstimationData& data_;
  const std::vector<UnitDesign>& designs_;
  int lags_;
  const Matrix& y_;
};

/// Dynamic fixed effects: one regression in which only the deterministics differ between units.
struct FixedEffects {
  FixedEffects(const EstimationData& data, const std::vector<UnitDesign>& designs,
               const ArdlFit& fit, const Controls& terms) {
    const Index k = data.regressors(), units = data.units();
    std::vector<Matrix> z(units);
    Matrix products;
    double rows = 0, effects = 0;
    for (Index i = 0; i < units; ++i) {
      const UnitDesign& design = designs[i];
      const Matrix controls = design.controls(data, i, terms);
      const Index fixed = data.fixed_terms(i), changes = controls.cols() - fixed;
      const Index own =
          std::count_if(design.kept.begin(), design.kept.end(), [&](Index c) { return c < fixed; });
      const Matrix dynamics = fit.own_columns(i);
      z[i].resize(design.size(), k + changes + dynamics.cols());
      for (Index j = 0; j < k; ++j) z[i].col(j) = design.at(data.x_of(j, i));
      z[i].rightCols(changes + dynamics.cols()) << controls.rightCols(changes), dynamics;
      const Matrix basis = design.basis.columns().leftCols(own);
      for (int pass = 0; pass < 2 && own > 0; ++pass) z[i] -= product(basis, cross(basis, z[i]));
      products = i == 0 ? gram(z[i]) : Matrix(products + gram(z[i]));
      rows += design.size(), effects += own;
    }
    const Index size = products.cols() - 1;
    pooled_inverse(products.topLeftCorner(k, k));
    if (cholesky_factor(products).size() == 0)
      throw DataError(Cause::collinear, collinear_regressors().reason);
    const Matrix inverse = pooled_inverse(products.topLeftCorner(size, size));
    coefficients = product(inverse, products.col(size).head(size));
    Matrix scores(size, units);
    residuals.resize(data.periods(), units);
    for (Index i = 0; i < units; ++i) {
      const Vector e = z[i].col(size) - product(z[i].leftCols(size), coefficients);
      scores.col(i) = product(inverse, cross(z[i].leftCols(size), e));
      designs[i].scatter(e, residuals.col(i));
      rss += sum_of_squares(e);
    }
    scores *= std::sqrt((rows - 1) / (rows - size - effects));
    errors = PanelSlopes{{}, scores}.spread().diagonal().cwiseSqrt();
    const double speed = coefficients[size - 1];
    Matrix gradient = Matrix::Zero(k, size);
    slopes.estimate = -coefficients.head(k) / speed;
    gradient.diagonal().setConstant(-1 / speed), gradient.col(size - 1) = -slopes.estimate / speed;
    slopes.contributions = product(gradient, scores);
    slopes.variance =
        rss / rows * product(gradient, inverse).cwiseProduct(gradient).rowwise().sum();
    loglik = log_likelihood(rss, rows);
  }

  PanelSlopes slopes;
  Vector coefficients, errors;  ///< of x, of its changes by lag, of the lags of dy, and of y(-1)
  Matrix residuals;
  double rss = 0, loglik;
};

/// The orders that are not given minimise the sum of the units' criteria, on the largest's rows.
Controls chosen_orders(const EstimationData& data, const ArdlOrders& orders,
                       std::vector<CommonTerm> common) {
  if (orders.lags.value_or(1) < 1) throw OptionError("lags", "must be at least 1");
  if (orders.x_lags.value_or(0) < 0) throw OptionError("x_lags", "must not be negative");
  if (std::max(orders.lags.value_or(1), orders.x_lags.value_or(0)) >= data.periods())
    throw DataError(Cause::too_short, "is too short for these lags");
  const int limit = data.options.max_lags;
  Controls most{0, 0, 1, std::move(common)};
  for (int top = limit >= 0 ? std::min<int>(limit, data.periods()) : cube_root_lags(data);; --top) {
    most.y_lags = orders.lags.value_or(std::max(top, 1)),
    most.changes = orders.x_lags.value_or(top);
    if (top == 0 || most.fit(data)) break;
  }
  if (orders.lags && orders.x_lags) return most;
  Controls best = most, trial = most;
  trial.back = std::max(most.y_lags, most.changes);
  double lowest = HUGE_VAL;
  for (trial.changes = orders.x_lags.value_or(0); trial.changes <= most.changes; ++trial.changes) {
    const std::vector<UnitDesign> designs = unit_designs(data, trial);
    for (int lags = orders.lags.value_or(1); lags <= most.y_lags; ++lags) {
      const ArdlFit fit(data, designs, lags, data.y, data.execution);
      double total = 0;
      for (Index i = 0; i < data.units(); ++i) {
        const double n = fit.moments[i].rows, rss = fit.own_rss[i];
        total += n * LagChooser(data.options).score(rss, n, n - designs[i].degrees() + lags, 0, 0);
      }
      if (total < lowest) lowest = total, best.y_lags = lags, best.changes = trial.changes;
    }
  }
  return best;
}

/// What follows from each unit's theta: its speed, its short-run coefficients and its residuals.
struct ShortRun {
  ShortRun(const EstimationData& data, const std::vector<UnitDesign>& designs, const ArdlFit& fit,
           const Controls& terms, const std::vector<UnitSlopes>& thetas)
      : speeds(data.units()), ratios(data.units()), residuals(data.periods(), data.units()) {
    const Index extra = static_cast<Index>(data.options.deterministic.size());
    const Index changes = data.regressors() * terms.changes, lags = terms.y_lags - 1;
    coefficients = Matrix::Constant(data.units(), 2 + extra + changes + lags, kMissing);
    data.for_each_unit([&](Index i) {
      const UnitDesign& design = designs[i];
      const UnitCorrection unit(fit.moments[i], thetas[i].slopes);
      speeds[i] = unit.speed;
      ratios[i] = unit.speed * std::sqrt(unit.z_ss / unit.rss * (design.degrees() - terms.y_lags));
      const Matrix own = fit.own_columns(i);
      Vector rest = own.col(lags + 1) - unit.speed * own.col(lags);
      for (Index j = 0; j < data.regressors(); ++j)
        rest += unit.speed * thetas[i].slopes[j] * design.at(data.x_of(j, i));
      const Index kept = static_cast<Index>(design.kept.size()),
                  own_terms = data.options.terms_of(i);
      Matrix z(design.size(), kept + lags + 1);
      z << design.controls(data, i, terms)(Eigen::all, design.kept), own.leftCols(lags), rest;
      const LeastSquares all(z);
      const Vector b = all.coefficients(kept + lags);
      design.scatter(all.residuals(z, kept + lags), residuals.col(i));
      for (Index c = 0; c < kept && design.kept[c] < own_terms + extra + changes; ++c)
        coefficients(i, design.kept[c] + (design.kept[c] < own_terms ? 0 : 2 - own_terms)) = b[c];
      coefficients.row(i).tail(lags) = b.tail(lags);
    });
    for (Index i = 0; i < data.units(); ++i) {
      const double own = UnitCorrection(fit.moments[i], thetas[i].slopes).rss;
      loglik += log_likelihood(own, fit.moments[i].rows);
    }
  }

  Vector speeds, ratios;  ///< and their t-ratios, given theta
  Matrix coefficients;    ///< a row a unit; NaN where it lacks a term
  Matrix residuals;
  double loglik = 0;
};

std::vector<double> listed(const VectorRef& values) { return {values.begin(), values.end()}; }

void report_short_run(Estimate& estimate, const ShortRun& run, double least_ratio) {
  const auto [speed, error] = mean_and_error(run.speeds);
  estimate.details.insert(
      estimate.details.end(),
      {{"adjustment", speed}, {"adjustment_se", error}, {"loglik", run.loglik}});
  std::vector<double> means, errors;
  for (Index c = 0; c < run.coefficients.cols(); ++c) {
    const auto [mean, its_error] = mean_and_error(run.coefficients.col(c));
    means.push_back(mean), errors.push_back(its_error);
  }
  estimate.lists.insert(
      estimate.lists.end(),
      {{"short_run", means}, {"short_run_se", errors}, {"unit_adjustment", listed(run.speeds)}});
  for (Index i = 0; i < run.speeds.size(); ++i) {
    if (run.ratios[i] >= -least_ratio) estimate.unadjusting.push_back(i);
  }
}

/// A replication that has no statistic rejects nothing, as the data would not.
double share_beyond(const std::vector<double>& null, double statistic) {
  const auto beyond =
      std::count_if(null.begin(), null.end(), [&](double v) { return v >= statistic; });
  return (beyond + 1.0) / (null.size() + 1.0);
}

class Ardl {
 public:
  Ardl(const EstimationData& data, Controls terms, ArdlPooling pooling)
      : data_(data),
        terms_(std::move(terms)),
        pooling_(pooling),
        designs_(unit_designs(data, terms_)),
        fit_(data, designs_, terms_.y_lags, data.y, data.execution),
        equal_(data.units(), data.regressors()) {
    if (data.units() < 2)
      throw DataError(Cause::too_few_units, "has 1 unit, and this estimator needs 2");
  }

  Estimate run() {
    Estimate result = pooling_ == ArdlPooling::pmg          ? pooled_mean_group()
                      : pooling_ == ArdlPooling::mean_group ? mean_group()
                                                            : fixed_effects();
    result.details.insert(result.details.end(),
                          {{"lags", terms_.y_lags}, {"x_lags", terms_.changes}});
    if (data_.inference.method == Method::asymptotic) return result;
    const ErrorModel model(data_, terms_.common, true, std::max(terms_.y_lags, terms_.changes) - 1);
    const Refit refit = [&](const Matrix& y) {
      const ArdlFit drawn(data_, designs_, terms_.y_lags, y, {});
      if (pooling_ == ArdlPooling::mean_group) return equal_.combine(drawn.units);
      if (pooling_ == ArdlPooling::fixed_effects)
        return FixedEffects(data_, designs_, drawn, terms_).slopes;
      Matrix covariance;
      return pooled(drawn, drawn.peaks({found_.estimate})[0].theta, covariance);
    };
    const std::vector<double> null =
        add_bootstrap_errors(result, data_, model, equal_, found_, refit, data_.pooled);
    if (!std::isnan(found_.heterogeneity))
      result.details.emplace_back("hausman_pvalue", share_beyond(null, found_.heterogeneity));
    return result;
  }

 private:
  Estimate mean_group() {
    found_ = equal_.combine(fit_.units);
    const ShortRun run(data_, designs_, fit_, terms_, fit_.units);
    Estimate result = make_estimate(data_, designs_, fit_.units, found_.estimate, found_.spread(),
                                    data_.units() - 1.0, run.residuals);
    report_short_run(result, run, 1);  // a speed near zero gives a wild ratio
    std::vector<double> impact;
    for (Index j = 0; j < data_.regressors(); ++j) {
      Vector own(data_.units());
      for (Index i = 0; i < own.size(); ++i) own[i] = -run.speeds[i] * fit_.units[i].slopes[j];
      if (terms_.changes > 0)
        own += run.coefficients.col(2 + static_cast<Index>(data_.options.deterministic.size()) + j);
      impact.push_back(mean_and_error(own).first);
    }
    result.lists.insert(result.lists.end(),
                        {{"median", listed(fit_.starts()[0])}, {"impact", impact}});
    return result;
  }

  /// With Hausman's (1978) statistic, if every unit has all the slopes and the difference of the
  /// covariances is positive definite.
  PanelSlopes pooled(const ArdlFit& fit, const Vector& theta, Matrix& covariance) const {
    const Index k = theta.size();
    Matrix information = Matrix::Zero(k, k), scores(k, data_.units());
    double rss = 0, own_rss = 0;
    bool whole = true;
    for (Index i = 0; i < data_.units(); ++i) {
      const UnitCorrection unit(fit.moments[i], theta);
      const double precision = fit.moments[i].rows / unit.rss;
      information += precision * unit.information(fit.moments[i]);
      scores.col(i) = -precision * unit.speed * unit.xe;
      rss += unit.rss, own_rss += fit.own_rss[i];
      whole = whole && static_cast<Index>(designs_[i].varying.size()) == k;
    }
    covariance = pooled_inverse(information);
    PanelSlopes panel{theta, product(covariance, scores), covariance.diagonal()};
    const PanelSlopes own = equal_.combine(fit.units);
    const double factor = data_.options.compat == Compat::stata ? std::pow(rss / own_rss, 2) : 1;
    const Matrix difference = factor * own.spread() - covariance;
    const Vector gap = own.estimate - theta;
    if (whole && cholesky_factor(difference).size() > 0)
      panel.heterogeneity = gap.dot(product(pooled_inverse(difference), gap).col(0));
    return panel;
  }

  Estimate pooled_mean_group() {
    Weights(data_, designs_);  // refuses an x that varies in no unit
    const std::vector<PmgPeak> peaks = fit_.peaks(fit_.starts());
    const Vector& theta = peaks[0].theta;
    Matrix covariance;
    found_ = pooled(fit_, theta, covariance);
    const ShortRun run(data_, designs_, fit_, terms_, {designs_.size(), UnitSlopes{theta}});
    Estimate result = make_estimate(data_, designs_, fit_.units, theta, covariance, kNormalDegrees,
                                    run.residuals);
    report_short_run(result, run, 0);
    if (peaks.size() > 1 && peaks[0].log_likelihood - peaks[1].log_likelihood < kRivalPeak) {
      result.details.emplace_back("rival_loglik", peaks[1].log_likelihood);
      result.lists.emplace_back("rival", listed(peaks[1].theta));
    }
    if (std::isnan(found_.heterogeneity)) return result;
    const double textbook = chi_square_sf(found_.heterogeneity, 1.0 * theta.size());
    result.details.emplace_back("hausman", found_.heterogeneity);
    result.details.emplace_back(
        data_.inference.method == Method::asymptotic ? "hausman_pvalue" : "hausman_pvalue_textbook",
        textbook);
    return result;
  }

  Estimate fixed_effects() {
    const FixedEffects fit(data_, designs_, fit_, terms_);
    found_ = fit.slopes;
    Estimate result = make_estimate(data_, designs_, fit_.units, found_.estimate, found_.spread(),
                                    data_.units() - 1.0, fit.residuals);
    const Index k = data_.regressors(), last = fit.coefficients.size() - 1;
    result.details.insert(result.details.end(), {{"adjustment", fit.coefficients[last]},
                                                 {"adjustment_se", fit.errors[last]},
                                                 {"loglik", fit.loglik}});
    for (const auto& [name, values] :
         {std::pair{"short_run", &fit.coefficients}, {"short_run_se", &fit.errors}}) {
      std::vector<double> terms(2 + data_.options.deterministic.size(),
                                kMissing);  // each unit has its own
      terms.insert(terms.end(), values->begin() + k, values->end() - 1);
      result.lists.emplace_back(name, std::move(terms));
    }
    return result;
  }

  const EstimationData& data_;
  const Controls terms_;
  const ArdlPooling pooling_;
  const std::vector<UnitDesign> designs_;
  const ArdlFit fit_;
  const Weights equal_;
  PanelSlopes found_;
};

}  // namespace

Estimate panel_ardl(const Sample& sample, const Options& options, ArdlPooling pooling,
                    const ArdlOrders& orders, const Inference& inference) {
  const EstimationData data(sample, options, inference, pooling != ArdlPooling::mean_group);
  return Ardl(data, chosen_orders(data, orders, {}), pooling).run();
}

Estimate cs_ardl(const Sample& sample, const Options& options, const ArdlOrders& orders,
                 std::optional<int> mean_lags, const Inference& inference) {
  if (mean_lags.value_or(0) < 0) throw OptionError("mean_lags", "must not be negative");
  const EstimationData data(sample, options, inference, false);
  if (mean_lags.value_or(0) >= data.periods())
    throw DataError(Cause::too_short, "is too short for these lags");
  Controls terms{0, orders.x_lags.value_or(1), orders.lags.value_or(1), data.means()};
  // xtdcce2 averages only the rows that have their own lags.
  const Index lost = std::clamp<Index>(std::max(terms.changes, terms.y_lags), 0, data.periods());
  for (CommonTerm& mean : terms.common)
    mean.values.head(options.compat == Compat::stata ? lost : 0).setConstant(kMissing);
  for (int most = cube_root_lags(data);; --most) {
    for (CommonTerm& mean : terms.common) mean.lags = mean_lags.value_or(most);
    if (most == 0 || terms.y_lags < 1 || terms.changes < 0 || terms.fit(data)) break;
  }
  Estimate result =
      Ardl(data, chosen_orders(data, orders, terms.common), ArdlPooling::mean_group).run();
  result.details.insert(result.details.end(), {{"mean_lags", terms.common[0].lags},
                                               {"usual_order", cube_root_lags(data)}});
  return result;
}

}  // namespace panelroots
