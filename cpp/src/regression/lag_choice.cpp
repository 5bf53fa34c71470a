#include "regression/lag_choice.hpp"

#include <algorithm>
#include <cmath>

#include "panel/conventions.hpp"

namespace panelroots {

LagChooser::LagChooser(const Options& options)
    : rule_(options.lag_rule),
      variance_over_rows_(conventions_of(options.compat).variance_over_rows) {}

double LagChooser::penalty(double rows) const {
  if (rule_ == LagRule::bic) return std::log(rows);
  if (rule_ == LagRule::hqic) return 2 * std::log(std::log(rows));
  return 2;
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
