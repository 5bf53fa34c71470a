// The five rules that choose a regression's lags, each lane for itself.
#pragma once

#include "panelroots/options.hpp"
#include "regression/regression.hpp"

namespace panelroots {

class LagChooser {
 public:
  explicit LagChooser(const Options& options);

  bool tests_last_lag() const { return rule_ == LagRule::t_stat; }

  /// The information criterion: ln(RSS/n) + penalty * coefficients / n. The slope and the sum of
  /// squares of the level are for Ng and Perron's (2001) equation 12.
  template <class Real = double>
  Real score(Also<Real> rss, double rows, Also<Real> coefficients, Also<Real> slope,
             Also<Real> level_ss) const {
    const Real variance = rss / rows;
    const Real extra = rule_ == LagRule::maic ? slope * slope * level_ss / variance : 0;
    return logarithm(variance) + penalty(rows) / rows * (coefficients + extra);
  }

  /// Positive where the regressor that lowers `without` to `rss` has |t| above 1.96.
  template <class Real>
  Real keeps_last(const Real& without, const Real& rss, double rows, double coefficients) const {
    return (without - rss) * (variance_over_rows_ ? rows : rows - coefficients) - 1.96 * 1.96 * rss;
  }

  template <class Real>
  struct Choice {
    Real lags, score;  ///< the score only orders the choices that one rule makes on the same rows
  };

  /// The best of `most` + 1 nested candidates, where that with p lags ends at regressor `base` +
  /// `step` p. Lags that are collinear with the earlier columns are no candidates.
  template <class Real>
  Choice<Real> choose(const Fit<Real>& fit, int base, int step, int most) const {
    const double rows = Lane{}(fit.rows), fewest = Lane{}(fit.used) - step * most;
    const double growth = std::exp(penalty(rows) / rows * step);  // this spares the logarithms
    double weight = std::exp(penalty(rows) / rows * fewest);
    Choice<Real> best{0, HUGE_VAL};
    for (int p = 0, k = base; p <= most; ++p, k += step, weight *= growth) {
      const Real& rss = fit.rss_by[k];
      Real value = weight * rss;
      if (rule_ == LagRule::maic)
        value = score<Real>(rss, rows, fewest + step * p, fit.slope_by[k], fit.level_pivot);
      if (tests_last_lag() && p > 0)
        value =
            if_above(keeps_last(fit.rss_by[k - 1], rss, rows, fewest + step * p), 0, -p, HUGE_VAL);
      value = if_above(fit.rank, k - 1, value, HUGE_VAL);
      best = {if_above(best.score, value, p, best.lags), lesser(best.score, value)};
    }
    return best;
  }

  /// The same for a regression whose lags begin at `base`, over all its leads and its lags of x
  /// too. The rule that tests the last lag keeps the most of those.
  template <class Real>
  Orders<Real> choose(Regression<Real>& regression, int level, int base, int step,
                      const Orders<int>& most) const {
    Orders<Real> best;
    Real lowest = HUGE_VAL;
    for (int leads = tests_last_lag() ? most.leads : 0; leads <= most.leads; ++leads) {
      for (int x_lags = tests_last_lag() ? most.x_lags : 0; x_lags <= most.x_lags; ++x_lags) {
        regression.restrict_to({1.0 * most.lags, 1.0 * leads, 1.0 * x_lags});
        const auto [lags, value] = choose(regression.fit(level), base, step, most.lags);
        best = {if_above(lowest, value, lags, best.lags),
                if_above(lowest, value, leads, best.leads),
                if_above(lowest, value, x_lags, best.x_lags)};
        lowest = lesser(lowest, value);
      }
    }
    return best;
  }

 private:
  double penalty(double rows) const;

  LagRule rule_;
  bool variance_over_rows_;
};

/// The lags, or largest candidate, asked for a unit with `length` observations, before any cap.
int wanted_lags(const Options& options, Index unit, Index length);

}  // namespace panelroots
