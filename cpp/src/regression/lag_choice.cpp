#include "regression/lag_choice.hpp"

#include <algorithm>
#include <cmath>

#include "panel/conventions.hpp"

namespace panelroots {

LagChooser::LagChooser(const Options& options)
    : rule_(options.lag_rule),
      variance_over_rows_(conventions_of(options.compat).variance_over_rows) {}

double LagChooser::penalty(Index rows) const {
  if (rule_ == LagRule::bic) return std::log(static_cast<double>(rows));
  if (rule_ == LagRule::hqic) return 2 * std::log(std::log(static_cast<double>(rows)));
  return 2;
}

double LagChooser::score(double rss, Index rows, Index coefficients, double slope,
                         double level_ss) const {
  const double variance = rss / rows;
  // Ng and Perron (2001), equation 12.
  const double extra = rule_ == LagRule::maic ? slope * slope * level_ss / variance : 0.0;
  return std::log(variance) + penalty(rows) * (coefficients + extra) / rows;
}

bool LagChooser::keeps_last(double rss_without, double rss, Index rows, Index coefficients) const {
  const double divisor = static_cast<double>(variance_over_rows_ ? rows : rows - coefficients);
  return (rss_without - rss) * divisor >= 1.96 * 1.96 * rss;
}

double LagChooser::growth(int rows) {
  if (rule_ != LagRule::aic && rule_ != LagRule::bic && rule_ != LagRule::hqic) return 0;
  constexpr int kRemembered = 256;
  if (growth_.empty()) growth_.resize(kRemembered);
  auto& [known, factor] = growth_[rows % kRemembered];
  if (known != rows) known = rows, factor = std::exp(penalty(rows) / rows);
  return factor;
}

int LagChooser::choose(const simd::Candidates& c) {
  const auto rss = [&](int p) { return c.rss[p * c.stride]; };
  if (rule_ == LagRule::t_stat) {
    int p = c.max_lags;
    while (p > 0 && !keeps_last(rss(p - 1), rss(p), c.rows, c.base_coefficients + p)) --p;
    return p;
  }
  const double factor = growth(c.rows);
  int best = 0;
  double lowest = HUGE_VAL, weight = 1;
  for (int p = 0; p <= c.max_lags; ++p, weight *= factor) {
    const double value = rule_ == LagRule::maic
                             ? score(rss(p), c.rows, p, c.slope[p * c.stride], c.level_ss)
                             : rss(p) * weight;
    best = value < lowest ? p : best;
    lowest = std::min(value, lowest);
  }
  return best;
}

int wanted_lags(const Options& options, Index unit, Index length) {
  if (options.lag_rule == LagRule::fixed) return options.lags_of(unit);
  if (options.lag_rule == LagRule::by_length) {
    const int lags = default_fixed_lags(length);
    return options.max_lags >= 0 ? std::min(lags, options.max_lags) : lags;
  }
  return options.max_lags >= 0 ? options.max_lags : default_max_lags(length);
}

}  // namespace panelroots
