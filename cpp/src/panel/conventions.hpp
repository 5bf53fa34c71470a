// Where other programs differ from our defaults: one table, read by the statistics.
#pragma once

#include "panelroots/options.hpp"

namespace panelroots {

struct Conventions {
  /// Where a published table is read: at the regression's rows, or at the number of periods.
  enum class Table { ours, at_rows, at_periods };

  bool formula_pvalues = false;     ///< Method::automatic means the formula
  bool variance_over_rows = false;  ///< RSS/n, not RSS/(n-k), in ADF and Hadri
  bool limit_unit_pvalues = false;
  Table ips_moments = Table::ours;
  Table llc_adjustments = Table::ours;
  bool llc_follows_text = false;  ///< remove every deterministic term from dy before its LRV
  bool llc_floors_bandwidth = false;
  bool llc_misprint = false;   ///< a deviation of 0.971 at 40 rows with a trend, not 0.871
  bool ips_caps_lags = false;  ///< read the table at 8 lags where there are more
  bool ips_tilde_row = false;  ///< Z-t-tilde-bar, where there are no lags
  /// Whose CIPS to follow. pescadf differences the mean of whichever units are observed.
  enum class Cips { ours, cipstest, pescadf } cips = Cips::ours;
  bool hadri_without_kernel = false;
  bool scaled_lm_two_sided = false;
  bool harris_tzavalis_counts_periods = false;
  /// pCADF: drop y where x is missing and the reverse, derive x only where no unit is missing, and
  /// take punitroots's CD test and bounds on p-values.
  bool punitroots_pcadf = false;
  bool stata_cointegration = false;  ///< Stata's departures from Kao, Pedroni and Westerlund
  bool causality_two_sided = false;
  bool stata_slope_test = false;      ///< xthst's variance, tails and kernels
  bool standardised_cd_star = false;  ///< scale each unit before components are removed
  bool panicr_pooling = false;        ///< PANICr's length and long-run variance in Pa, Pb and PMSB
};

const Conventions& conventions_of(Compat compat);

}  // namespace panelroots
