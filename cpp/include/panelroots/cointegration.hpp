// Panel cointegration: statistics for run_test. Each x has y's units, or one column common to all.
#pragma once

#include <cstdint>
#include <optional>

#include "panelroots/distributions.hpp"
#include "panelroots/statistic.hpp"

namespace panelroots {

/// For one series.
StatisticPtr engle_granger(const Options& options);
StatisticPtr kao(const Options& options);
StatisticPtr pedroni(const Options& options);
/// `leads` is a maximum when lags follow a rule.
StatisticPtr westerlund(const Options& options, int leads = 0);
StatisticPtr mccoskey_kao(const Options& options);
/// Westerlund's (2005) variance ratios.
StatisticPtr westerlund_vr(const Options& options);
/// Johansen's tests that the rank of (y, x) is at most `rank`, combined by Fisher's method. Lags
/// are fixed. With `restricted`, the last deterministic term enters only the long-run relations.
StatisticPtr johansen_fisher(const Options& options, int rank = 0, bool restricted = true);
/// CIPS on y less its fit at the pooled CCE slopes. Each factor after the first adds the
/// cross-section mean of one x, in their order.
StatisticPtr cce_cointegration(const Options& options, int factors = 1);
/// Whether all units have the same slopes. The cross-section means enter at lags 0 to `mean_lags`,
/// if it is given. With `hac`, the slopes' variances are long-run ones.
StatisticPtr slope_homogeneity(const Options& options, std::optional<int> mean_lags = {},
                               bool hac = false);

enum class CointegrationTest { pedroni, westerlund, mccoskey_kao, westerlund_vr };

/// The moments that standardise each row of a test, from `draws` null units of 1,000 periods (more
/// for over 20 regressors). The library ships them for the usual models, and calls this for others.
std::vector<Moments> simulate_limit_moments(CointegrationTest test, Trend trend, int regressors,
                                            Index draws, std::uint64_t seed, int threads = 0);

}  // namespace panelroots
