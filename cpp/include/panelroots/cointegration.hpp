// Panel cointegration: statistics for run_test. Each x has y's units, or one column common to all.
#pragma once

#include <cstdint>

#include "panelroots/distributions.hpp"
#include "panelroots/statistic.hpp"

namespace panelroots {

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

enum class CointegrationTest { pedroni, westerlund, mccoskey_kao, westerlund_vr };

/// The moments that standardise each row of a test, from `draws` null units of 1,000 periods (more
/// for over 20 regressors). The library ships them for the usual models, and calls this for others.
std::vector<Moments> simulate_limit_moments(CointegrationTest test, Trend trend, int regressors,
                                            Index draws, std::uint64_t seed, int threads = 0);

}  // namespace panelroots
