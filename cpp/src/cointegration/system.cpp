#include "cointegration/system.hpp"

#include <algorithm>

#include "panel/conventions.hpp"
#include "regression/lag_choice.hpp"

namespace panelroots {

void prepare_system(OwnedSample& owned, bool screen) {
  const Sample& sample = owned.sample();
  if (sample.x.empty()) throw std::invalid_argument("x must hold at least one regressor");
  require_matching_units(sample);
  for (std::size_t v = 1; screen && v < sample.size(); ++v) {
    screen_units(sample.variable(v), static_cast<int>(v));
  }
  const std::string pattern = sample.y.coverage->fingerprint();
  const auto alike = [&](const Variable& x) {
    return sample.y.coverage->balanced() ? x.coverage->balanced()
                                         : x.coverage->fingerprint() == pattern;
  };
  if (!std::all_of(sample.x.begin(), sample.x.end(), alike)) keep_complete_cases(owned);
}

UnitSystem::UnitSystem(const Sample& sample, Index unit, int deterministics)
    : terms(deterministics), y(series_of(sample.y, unit, terms > 0)), dy(differences(y)) {
  for (const Variable& variable : sample.x) {
    x.push_back(series_of(variable, unit, terms > 0));
    dx.push_back(differences(x.back()));
  }
}

Design UnitSystem::levels(bool from_second) const {
  Design design(periods(), terms);
  for (const Vector& series : x) design.add(series);
  if (from_second) design.require(dy);
  return design.add(y);
}

void UnitSystem::require_sound_levels(const LeastSquares& fit, Index coefficients) const {
  const Index position = fit.rank() - terms;
  if (position < regressors()) {
    throw UnitFault{Cause::collinear, "is constant, or collinear with the other regressors",
                    static_cast<int>(position) + 1};
  }
  require_sound(fit, coefficients);
}

Matrix UnitSystem::beside_changes(const Vector& first) const {
  Matrix w(periods(), regressors() + 1);
  const Vector absent = 0 * (first + dy);  // NaN outside the common periods
  for (Index c = 0; c < w.cols(); ++c)
    w.col(c) = detrended((c == 0 ? first : dx[c - 1]) + absent, 1);
  return w;
}

LongRunCovariance system_covariance(const Matrix& w, const Options& options) {
  const bool equalise = !conventions_of(options.compat).stata_cointegration;
  const double standard = rule_of_thumb_lags(observed_count(w.col(0)));
  return long_run_covariance(w, options.long_run.kernel,
                             resolve_lags(w, options.long_run, standard, equalise));
}

UnitEstimate fully_modified(const UnitSystem& system, const Options& options) {
  Design design = system.levels(true);
  Matrix z = design.build();
  const Index k = system.regressors(), all = system.terms + k, n = z.rows();
  const LeastSquares plain(z);
  system.require_sound_levels(plain, all);
  const Vector u = design.scatter(plain.residuals(z, all));
  Matrix w = system.beside_changes(u);
  w.col(0) = u;
  const LongRunCovariance covariance = system_covariance(w, options);
  const Matrix omega = covariance.two_sided();
  const double long_run = conditional_variance(omega);
  const Vector c = solve(omega.bottomRightCorner(k, k), omega.col(0).tail(k));

  // Take the long-run effect of dx out of y, then the serial-correlation bias out of the slopes.
  for (Index r = 0; r < n; ++r) {
    for (Index j = 0; j < k; ++j) z(r, all) -= c[j] * w(design.rows()[r], j + 1);
  }
  const LeastSquares modified(z);
  UnitEstimate estimate{{}, modified.purged_gram(system.terms, k), long_run, z.col(all)};
  const Vector bias = n * (covariance.one_sided.col(0).tail(k) -
                           product(covariance.one_sided.bottomRightCorner(k, k), c));
  estimate.slopes = modified.coefficients(all).tail(k) - solve(estimate.information, bias);
  for (Index j = 0; j < k; ++j) estimate.residuals -= estimate.slopes[j] * z.col(system.terms + j);
  const Vector rest = detrended(design.scatter(estimate.residuals), system.terms);
  for (Index r = 0; r < n; ++r) estimate.residuals[r] = rest[design.rows()[r]];
  return estimate;
}

Matrix residual_regression(const Vector& e, int lags) {
  const Vector changes = differences(e);
  return Design(e.size(), 0).add_lags(changes, 1, lags).add(e, 1).add(changes).build();
}

int pooled_lag_order(const Matrix& residuals, const Options& options, int longest) {
  int most = std::min(wanted_lags(options, 0, longest), longest);
  if (!options.selects_lags()) return most;
  for (Index i = 0; i < residuals.cols(); ++i) {
    const Vector e = residuals.col(i), changes = differences(e);
    while (most > 0 &&
           !Design(e.size(), 0).add(e, 1).add_lags(changes, 1, most).add(changes).feasible())
      --most;
  }
  if (most <= 1) return most;
  Matrix products = Matrix::Zero(most + 2, most + 2);
  Index rows = 0;
  for (Index i = 0; i < residuals.cols(); ++i) {
    const Vector e = residuals.col(i), changes = differences(e);
    const Matrix z = Design(e.size(), 0).add(e, 1).add_lags(changes, 1, most).add(changes).build();
    products += gram(z);
    rows += z.rows();
  }
  const Matrix root = cholesky_factor(products);
  if (root.size() == 0) return 1;
  const LeastSquares fit(Matrix(root.transpose()));
  std::vector<double> rss, slope;
  for (int p = 1; p <= most; ++p) {
    rss.push_back(fit.rss(1 + p));
    slope.push_back(fit.coefficients(1 + p)[0]);
  }
  return 1 + LagChooser(options).choose({rss.data(), slope.data(), 1, most - 1,
                                         static_cast<int>(rows), 2, products(0, 0)});
}

}  // namespace panelroots
