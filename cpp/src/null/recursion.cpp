#include "null/recursion.hpp"

#include <cmath>
#include <numeric>

#include "panel/prepare.hpp"
#include "regression/series.hpp"

namespace panelroots::fitted {

namespace {

using Eigen::ArrayXd;

/// Turns w into the e of w(t) = sum of ar(j) w(t - 1 - j) + e(t) + ma e(t - 1), from zeros before
/// the unit's first period, with NaN where there is none. No innovation falls in a gap: there w
/// follows the recursion, and if it is a `change`, the next observed one makes up the difference.
ArrayXd whitened(Vector w, Coverage::Runs runs, const Coefficients& ar, double ma, bool change) {
  const Index first = runs.first->begin, order = static_cast<Index>(ar.size());
  ArrayXd e = ArrayXd::Constant(w.size(), kMissing);
  if (change) w[first] = 0;
  double before = 0;
  Index t = first + 1;
  for (const Run& run : runs) {
    for (; t < run.begin; ++t) {
      double expected = ma * before;
      for (Index j = 0; j < std::min(order, t - first); ++j) expected += ar[j] * w[t - 1 - j];
      if (change) w[t + 1] += w[t] - expected;
      w[t] = expected, before = 0;
    }
    e.segment(t, run.end - t) = w.segment(t, run.end - t);
    for (Index lag = 1; lag <= order && first + lag < run.end; ++lag) {
      const Index from = std::max(t, first + lag), count = run.end - from;
      e.segment(from, count) -= ar[lag - 1] * w.segment(from - lag, count).array();
    }
    for (; ma != 0 && t < run.end; ++t) before = e[t] -= ma * before;
    t = run.end;
  }
  return e;
}

/// Residuals that sum to zero are correlated over time in every unit, which common signs would turn
/// into dependence between units, until a short, wide panel never rejects. So each unit gets back a
/// mean of the size that chance gives, made from how its drift differs from the others'.
ArrayXd restored_means(const ArrayXd& drifts, const ArrayXd& errors) {
  ArrayXd ratios = (errors > 0).select(drifts / errors, 0);
  ratios -= ratios.mean();
  return errors * ratios / std::max(1.0, std::sqrt(ratios.square().mean()));
}

}  // namespace

Coefficients with_root(Coefficients ar, double root) {
  ar.push_back(0);
  add_root(ar.data(), static_cast<Index>(ar.size()) - 1, root);
  return ar;
}

Coefficients shared_autoregression(const Dynamics& dynamics, double permanent, Index periods) {
  const ArrayXd cosines = ArrayXd::LinSpaced(kPoints, 0, kPi).cos();
  const Vector middle = FirstOrder(dynamics.autocorrelation, permanent).spectrum(cosines).log();
  return autoregression_of(dynamics.log_spectrum - middle, periods - 1);
}

Component walk_component(Changes changes, const Dynamics& dynamics, const DynamicsRequest& request,
                         const Vector& drifts, double root, const Execution& execution) {
  const Index periods = changes.periods(), units = changes.units(), reverts = root < 1;
  const Coefficients shared = shared_autoregression(dynamics, request.permanent, periods);
  // The changes of a series that reverts are (1 - L) / (1 - root L) times those of the walk.
  Component component{{},
                      shared,
                      Matrix::Constant(1 + reverts, units, root),
                      Matrix::Zero(1 + reverts, units),
                      root < 1};
  ArrayXd whitened_drifts = ArrayXd::Zero(units), errors = whitened_drifts;
  const ArrayXd precisions = dynamics.volatility.array().square().inverse();
  for_each_unit(units, periods, execution, [&](Index i) {
    const double steps = changes.coverage->count(i) - 1;
    if (steps < 1) return component.roots.col(i).fill(0), changes.values.col(i).fill(kMissing);
    const FirstOrder own(dynamics.autocorrelation + dynamics.deviations[i], request.permanent);
    const Coefficients ar = with_root(shared, own.ar);
    const ArrayXd e = whitened(changes.values.col(i), changes.coverage->runs(i), ar, own.ma, true);
    changes.values.col(i) = e;
    component.roots(0, i) = own.ar;
    component.ma(0, i) = own.ma - static_cast<double>(reverts);
    if (reverts) component.ma(1, i) = -own.ma;
    if (request.centred == 0 || steps < 2) return;
    double squares = 0, weights = 0;
    for (Index t = 0; t < periods; ++t) {
      if (!std::isnan(e[t])) squares += precisions[t] * e[t] * e[t], weights += precisions[t];
    }
    errors[i] = std::sqrt(squares / (steps - 1) / weights);
    whitened_drifts[i] =
        drifts[i] * (1 - std::accumulate(ar.begin(), ar.end(), 0.0)) / (1 + own.ma);
  });
  const ArrayXd means = request.centred * restored_means(whitened_drifts, errors);
  changes.values.rowwise() += means.matrix().transpose();
  component.innovations = std::move(changes.values);
  return component;
}

Component level_component(const Matrix& levels, const Coverage& coverage, const Dynamics& dynamics,
                          const Vector& roots, double max_root, const Execution& execution) {
  const Index periods = levels.rows(), units = levels.cols();
  const Coefficients shared = shared_autoregression(dynamics, 1, periods);
  Component component{
      Matrix::Constant(periods, units, kMissing), shared, Matrix::Zero(1, units), {}, true};
  const ArrayXd precisions = dynamics.volatility.array().square().inverse();
  for_each_unit(units, periods, execution, [&](Index i) {
    const double steps = coverage.count(i) - 1;
    if (steps < 1) return;
    // The fit closed up the gaps, so its root is that of the mean time between observations.
    const auto [first, end] = whole_span(coverage, i);
    const double root = roots[i] > 0 ? std::pow(roots[i], steps / (end - first - 1)) : roots[i];
    ArrayXd e = whitened(levels.col(i), coverage.runs(i), with_root(shared, root), 0, false);
    e[first] = levels(first, i) * std::sqrt(1 - root * root);
    // The error in a plain mean would hide how calm the calm periods are, and cd's LM would notice.
    // Each residual gets back the variance that it loses to the mean (MacKinnon and White 1985).
    ArrayXd shares = e.isNaN().select(0, precisions);
    shares /= shares.sum();
    component.innovations.col(i) =
        (e - e.isNaN().select(0, shares * e).sum()) / (1 - shares.min(0.5)).sqrt();
    component.roots(0, i) = std::min(root, max_root);
  });
  return component;
}

}  // namespace panelroots::fitted
