#include "panelroots/options.hpp"

#include <algorithm>
#include <cmath>

#include "panel/conventions.hpp"
#include "panel/key.hpp"

namespace panelroots {

namespace {

Conventions plm_conventions() {
  Conventions c;
  c.formula_pvalues = c.limit_unit_pvalues = true;
  c.variance_over_rows = true;
  c.scaled_lm_two_sided = c.causality_two_sided = true;
  c.ips_moments = Conventions::Table::at_rows;
  c.ips_caps_lags = true;
  c.cips = Conventions::Cips::cipstest;
  c.llc_adjustments = Conventions::Table::at_periods;
  c.llc_follows_text = true;
  c.hadri_without_kernel = true;
  return c;
}

Conventions stata_conventions() {
  Conventions c;
  c.formula_pvalues = c.limit_unit_pvalues = true;
  c.ips_moments = Conventions::Table::at_periods;
  c.llc_adjustments = Conventions::Table::at_rows;
  c.llc_follows_text = c.llc_floors_bandwidth = c.llc_misprint = true;
  c.ips_tilde_row = true;
  c.cips = Conventions::Cips::pescadf;
  c.hadri_without_kernel = true;
  c.harris_tzavalis_counts_periods = true;
  c.stata_cointegration = c.causality_two_sided = true;
  c.stata_slope_test = c.standardised_cd_star = true;
  return c;
}

Conventions punitroots_conventions() {
  Conventions c;
  c.formula_pvalues = c.punitroots_pcadf = true;
  return c;
}

Conventions panicr_conventions() {
  Conventions c;
  c.formula_pvalues = c.panicr_pooling = true;
  return c;
}

void check_length(const char* name, std::size_t size, Index units) {
  if (size != 1 && static_cast<Index>(size) != units) {
    throw OptionError(name, "has " + std::to_string(size) + " entries for " +
                                std::to_string(units) + " units; pass one value, or one per unit");
  }
}

}  // namespace

const Conventions& conventions_of(Compat compat) {
  static const Conventions presets[] = {
      {}, plm_conventions(), stata_conventions(), punitroots_conventions(), panicr_conventions()};
  return presets[static_cast<int>(compat)];
}

void Options::check(Index periods, Index units) const {
  check_length("trend", trend.size(), units);
  check_length("lags", lags.size(), units);
  for (int p : lags) {
    if (p < 0) throw OptionError("lags", "must not be negative");
    if (lag_rule == LagRule::fixed && p >= periods) {
      throw DataError(Cause::too_short, "has " + std::to_string(periods) +
                                            " periods, too short for " + std::to_string(p) +
                                            " lags");
    }
  }
  if (!(long_run.lags >= 0 && long_run.lags <= 1e9)) {
    throw OptionError("LongRun::lags", "must be a finite number, 0 or more");
  }
}

void Options::check_deterministic(const Coverage& cells) const {
  for (const Grid& term : deterministic) {
    if (term.rows != cells.periods() || (term.cols != 1 && term.cols != cells.units()))
      throw OptionError("deterministic", "must have y's periods, and its units or one column");
    for (Index i = 0; i < cells.units(); ++i) {
      for (const Run& run : cells.runs(i)) {
        for (Index t = run.begin; t < run.end; ++t) {
          if (std::abs(term(t, term.cols == 1 ? 0 : i)) < 1e100) continue;
          throw DataError(
              {{i, "has no finite value of a deterministic term", 0, t, Cause::out_of_range}});
        }
      }
    }
  }
}

std::string Options::key() const {
  std::string key = make_key(trend, lag_rule, lags, max_lags, demean, long_run.kernel,
                             long_run.bandwidth, long_run.lags, compat, reference_solver);
  for (const Grid& term : deterministic) append_key(key, term.values);
  return key;
}

int default_max_lags(Index periods) {
  const double rule = 8 * std::sqrt(std::sqrt(periods / 100.0));
  return static_cast<int>(std::min<Index>(static_cast<Index>(rule), periods / 8));
}

int default_fixed_lags(Index periods) {
  return static_cast<int>(4 * std::sqrt(std::sqrt(periods / 100.0)));
}

}  // namespace panelroots
