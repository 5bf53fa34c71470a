#include "statistic/pooling.hpp"

#include <numeric>

namespace panelroots {

std::vector<double> sum_terms(const Grid& terms, Index first, Index last) {
  std::vector<double> sums(terms.cols);
  for (Index i = first; i < last; ++i) {
    for (Index k = 0; k < terms.cols; ++k) sums[k] += terms(i, k);
  }
  return sums;
}

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

Trend common_trend(const Options& options) {
  for (Trend trend : options.trend) {
    if (trend != options.trend[0]) {
      throw OptionError("trend", "must be the same for all units, since this test pools them");
    }
  }
  return options.trend.at(0);
}

}  // namespace panelroots
