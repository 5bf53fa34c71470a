// The augmented Dickey-Fuller regression of one unit, with any further regressors.
#pragma once

#include "regression/lag_choice.hpp"
#include "series/panel.hpp"

namespace panelroots {

/// Further lags that the LM test for residual serial correlation tries.
constexpr int kSerialLags = 3;

/// dy on deterministics, y(-1) and lags of dy. Other regressors may be added before `add_level`,
/// and between that and `complete`.
template <class Real>
class Adf : public Regression<Real> {
 public:
  /// With up to `most` lags, on `rows`, or else on all the rows that so many lags allow.
  Adf(const Series<Real>& y, int terms, int most, std::optional<Rows> rows = {})
      : Regression<Real>(*y.space, terms, rows.value_or(y.rows.needing(most + 1))),
        y_(with_changes(y)),
        most_(most) {}

  /// Before `add_level`: fits then carry Godfrey's (1978) LM test in its locally equivalent form,
  /// n R^2 for further lags of dy. Those that are not observed count as `fill`.
  Adf& with_serial_test(const Real& fill) {
    further_ = kSerialLags;
    y_.changes = padded(differences(y_), most_ + further_, fill).values;
    return *this;
  }
  Adf& add_level() {
    level_ = this->size();
    this->add(y_.lagged(1));
    return *this;
  }
  /// See Regression::accumulate for `known`.
  Adf& complete(int known = 0) {
    base_ = this->size();
    Series<Real> changes = differences(y_);
    changes.padded = further_ > 0;
    this->add_lags(changes, 1, most_ + further_).add(changes).accumulate(further_, known);
    return *this;
  }

  /// By the options' rule, on the rows of the largest model; `leads` and `x_lags` are maxima.
  Orders<Real> choose(const Options& options, int leads = 0, int x_lags = 0) {
    if (!options.selects_lags() || most_ + leads + x_lags == 0)
      return {1.0 * most_, 1.0 * leads, 1.0 * x_lags};
    return LagChooser(options).choose(*this, level_, base_, 1, {most_, leads, x_lags});
  }

  /// The fit at `orders`, on all the rows that they allow unless `same_rows`. An explosive unit
  /// still gets a finite statistic. See Regression::require_sound for `variable_of`.
  Fit<Real> estimate(const Orders<Real>& orders, bool coefficients = false, bool same_rows = false,
                     const std::function<int(int)>& variable_of = {}) {
    const auto with = [&](const Real& more) {
      this->restrict_to({orders.lags + more, orders.leads, orders.x_lags});
    };
    with(further_);
    if (!same_rows) this->widen(orders.lags + (y_.rows.back + 1), this->rows().ahead);
    if (further_ > 0) with(0);
    Fit<Real> fit = this->fit(level_, coefficients);
    if (!fit.explosive) this->require_sound(fit, variable_of);
    fit.lags = orders.lags;
    if (further_ == 0) return fit;
    with(fit.serial_lags = lesser(fit.rows - fit.used - 1, further_));
    fit.serial_lm = fit.rows * greater(1 - this->fit().rss / fit.rss, 0);
    with(0);
    return fit;
  }

  int level() const { return level_; }
  /// The first lag of dy.
  int base() const { return base_; }

 private:
  Series<Real> y_;
  int most_, further_ = 0, level_ = -1, base_ = 0;
};

/// The mean change from the first observation to the last, if `terms` deterministics absorb it.
template <class Real>
Real drift_of(const Series<Real>& y, int terms) {
  const auto [first, end] = y.rows.span();
  return terms == 2 ? (y[end - 1] - y[first]) / (end - 1 - first) : 0;
}

/// Each unit's lags, or largest candidate, cut to its length unless the user fixed them.
struct LagPlan {
  /// A regression with p lags has `more` + `more_per_lag` p other regressors. Without a `level` it
  /// has one deterministic term fewer. Throws DataError for the units that are too short, or if
  /// `lenient` gives them -1 lags.
  LagPlan(const Coverage& coverage, const Options& options, bool level = true, int more = 0,
          int more_per_lag = 0, bool lenient = false);

  std::vector<int> lags;
  std::vector<Index> capped;
};

/// The autoregression of each unit's changes, with a column a unit and zeros beyond its lags. A
/// unit that cannot be fitted has none.
Matrix autoregression_of_changes(const Variable& y, const Options& options,
                                 const Execution& execution);

/// `options` with no deterministics, for series from which they were removed.
Options without_trend(Options options);
/// `options` with these lags fixed.
Options with_lags(Options options, std::vector<int> lags);

}  // namespace panelroots
