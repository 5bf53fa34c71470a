#include "cointegration/limit_moments.hpp"

namespace panelroots {

std::vector<Moments> simulate_limit_moments(CointegrationTest test, Trend trend, int regressors,
                                            Index draws, std::uint64_t seed, int threads) {
  return simulate_limit_moments(test, trend, regressors, draws, seed, execution_of(threads));
}

}  // namespace panelroots
