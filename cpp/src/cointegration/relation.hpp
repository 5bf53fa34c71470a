// One unit's y and regressors in any number type, and the regressions between them that several
// methods share.
#pragma once

#include "panel/conventions.hpp"
#include "regression/adf.hpp"
#include "regression/deterministic.hpp"
#include "regression/long_run.hpp"

namespace panelroots {

/// Checks the regressors, and gives the cells in which every variable is observed.
CoveragePtr complete_coverage(const Sample& sample, bool screen);

template <class Real>
struct Relation {
  Relation(Unit<Real>& own, const Coverage& complete, const Options& options, int deterministics)
      : unit(own), terms(deterministics), rows(rows_of(complete, own.index)), y(read(0)) {
    for (std::size_t v = 1; v < unit.panel.sample.size(); ++v) x.push_back(read(v));
    if (!options.deterministic.empty()) purge_deterministic(options);
  }

  /// Leaves out the other regressors.
  void keep(const std::vector<Index>& kept) {
    for (std::size_t j = 0; j < kept.size(); ++j) {
      x[j] = x[kept[j]];
      if (!dx_.empty()) dx_[j] = dx_[kept[j]];
    }
    x.erase(x.begin() + kept.size(), x.end());
  }

  int regressors() const { return static_cast<int>(x.size()); }

  /// The x that a regression's column holds, if they follow the deterministics; else 0.
  std::function<int(int)> variable_of() const {
    return [this](int column) { return column < terms + regressors() ? column - terms + 1 : 0; };
  }

  struct Levels {
    Fit<Real> fit;
    Series<Real> residuals;
  };
  /// y on the deterministics and each x, without the first `skipped` periods of each run.
  Levels levels(int skipped = 0) const {
    Regression<Real> regression(unit, terms, rows.needing(skipped));
    for (const Series<Real>& series : x) regression.add(series);
    const Fit<Real> fit = regression.add(y).accumulate().fit(-1, true);
    regression.require_sound(fit, variable_of());
    return {fit, regression.residuals(fit.coefficients)};
  }

  /// Each dx less its mean, and then `last`, which has the scale of y.
  SeriesList<Real> changes_and(const Series<Real>& last) const {
    SeriesList<Real> w;
    for (std::size_t j = 0; j < x.size(); ++j)
      w.push_back(detrended(dx_.empty() ? differences(x[j]) : dx_[j], 1));
    w.push_back(last);
    return w;
  }

  /// For the long-run covariance of such a list, with the rule of thumb as the standard.
  Real bandwidth(const SeriesList<Real>& w, const Options& options) const {
    std::vector<double> scales;  // Stata's automatic bandwidths pool the series in their own units
    for (std::size_t v = 1; conventions_of(options.compat).stata_cointegration && v <= w.size();
         ++v)
      scales.push_back(unit.scale(v % w.size()));
    return resolve_lags(w, options.long_run, rule_of_thumb_lags(w[0].rows.count()), scales);
  }

  Unit<Real>& unit;
  int terms;
  Rows rows;
  Series<Real> y;
  SeriesList<Real> x;

 private:
  /// Takes Options::deterministic out of each series. A step that is taken from x leaves a jump in
  /// it, so the changes that give long-run variances lose the terms' changes instead.
  void purge_deterministic(const Options& options) {
    const auto without = [&](const Series<Real>& s, const Matrix& basis) {
      Sum<Real> rest(s, 1, static_cast<int>(basis.cols()));
      for (Index c = 0; c < basis.cols(); ++c) {
        const Series<Real> term = by_period(s, [&](int t) { return basis(t, c); });
        rest.plus(term, -dot(s, term));
      }
      return rest.series();
    };
    const Matrix levels = deterministic_basis(options, unit.index, rows, terms, false);
    const Matrix changes = deterministic_basis(options, unit.index, rows.needing(1), 1, true);
    for (const Series<Real>& series : x) dx_.push_back(without(differences(series), changes));
    for (Series<Real>& series : x) series = with_changes(without(series, levels));
    y = with_changes(without(y, levels));
  }

  SeriesList<Real> dx_;
  /// Beside an intercept the levels are centred, so that their products keep more digits.
  Series<Real> read(std::size_t v) {
    const Series<Real> given = with_changes(unit.series(v, terms == 0)).on(rows);
    Series<Real> centred = detrended(given, std::min(terms, 1));
    centred.changes = given.changes;
    return centred;
  }
};

/// Phillips and Hansen (1990). The slopes have the covariance long_run * inverse(information).
template <class Real>
struct FullyModified {
  FullyModified(const Relation<Real>& relation, const Options& options) {
    Workspace<Real>& space = relation.unit;
    const int k = relation.regressors();
    const auto [plain, u] = relation.levels(1);
    const SeriesList<Real> w = relation.changes_and(u);
    const LongRunCovariance<Real> covariance =
        long_run_covariance(w, options.long_run.kernel, relation.bandwidth(w, options));
    const double n = u.rows.count();
    const Fit<Real> given = conditional(space, covariance.two_sided, n);
    long_run = given.rss;

    // Take the long-run effect of dx out of u, then the serial-correlation bias out of the slopes.
    Sum<Real> modified(u, 1, k);
    for (int j = 0; j < k; ++j) modified.plus(w[j], -given.coefficients[j]);
    const Series<Real> rest = modified.series();
    information = Symmetric<Real>::zeros(space, k + 1);
    SeriesList<Real> x;
    for (int j = 0; j < k; ++j) {
      x.push_back(detrended(relation.x[j].on(u.rows), relation.terms));
      const Real* one_sided = covariance.one_sided + j * (k + 1);
      Real bias = one_sided[k];
      for (int m = 0; m < k; ++m) bias -= one_sided[m] * given.coefficients[m];
      for (int m = 0; m <= j; ++m) information(j, m) = dot(x[j], x[m]);
      information(k, j) = dot(x[j], rest) - n * bias;
    }
    const Fit<Real> change = fit_products(space, information, n);
    space.require(change.rank - (k - 1),
                  [&] { return collinear_regressors(Lane{}.whole(change.rank) + 1); });
    Sum<Real> errors(rest, 1, k);
    slopes = plain.coefficients + relation.terms;
    for (int j = 0; j < k; ++j)
      errors.plus(x[j], -change.coefficients[j]), slopes[j] += change.coefficients[j];
    residuals = detrended(errors.series(), relation.terms);
  }

  Real* slopes;
  Symmetric<Real> information;  ///< its last row is no part of it
  Real long_run;
  Series<Real> residuals;
};

/// The lags, from 1 up, that the options' rule picks for the pooled ADF regression of the units'
/// residuals(unit). Those lack the first `skipped` periods of each run, and share one scale.
template <class Real, class Residuals>
Real pooled_lag_order(Panel<Real>& panel, const Coverage& coverage, int skipped,
                      const Options& options, Residuals residuals) {
  int most = std::min(wanted_lags(options, 0, coverage.longest()), coverage.longest());
  if (!options.selects_lags()) return most;
  for (Index i = 0; i < panel.units(); ++i) {
    while (most > 0 && coverage.count(i, skipped + most + 1) < most + 1 + kFewestDegrees) --most;
  }
  if (most <= 1) return most;
  double rows = 0;
  for (Index i = 0; i < panel.units(); ++i) rows += coverage.count(i, skipped + most + 1);
  const int size = Symmetric<Real>::entries(most + 2);
  std::vector<Real> sums = panel.sum_units(size, [&](Unit<Real>& unit, Real* out) {
    Adf<Real> adf(residuals(unit), 0, most);
    const Real* own = adf.add_level().complete().products().values;
    for (int k = 0; k < size; ++k) out[k] += own[k];
  });
  Fit<Real> fit = fit_products<Real>(panel.common, {sums.data(), most + 2},
                                     std::max(panel.periods(), panel.units()), 0);
  if (kSingle<Real>) panel.common.require(fit.rank - fit.size, fitted_exactly);
  fit.rows = rows;
  return 1 + LagChooser(options).choose(fit, 2, 1, most - 1).lags;
}

}  // namespace panelroots
