// Which of many units to reject, from their p-values.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "panelroots/distributions.hpp"
#include "panelroots/inference.hpp"

namespace panelroots {

namespace {

/// How many of `n` increasing p-values Benjamini and Hochberg reject. Simes's test rejects if any.
Index step_up(const double* p, Index n, double level) {
  Index count = n;
  while (count > 0 && !(p[count - 1] <= level * count / n)) --count;
  return count;
}

Index rejected_count(const double* p, Index n, double level, MultipleTesting procedure) {
  if (procedure == MultipleTesting::benjamini_hochberg) return step_up(p, n, level);
  if (procedure == MultipleTesting::hommel) {
    Index accepted = 0;  // the most of the largest p-values that Simes's test accepts together
    for (Index rejected = n + 1; rejected - accepted > 1;) {
      const Index size = (accepted + rejected) / 2;
      (step_up(p + n - size, size, level) > 0 ? rejected : accepted) = size;
    }
    return std::count_if(p, p + n, [&](double value) { return value * accepted <= level; });
  }
  Index count = n;
  double fisher = 0;
  for (Index k = n - 1; k > 0; --k) {
    fisher -= 2 * std::log(p[k]);
    if (chi_square_sf(fisher, 2.0 * (n - k)) > level) count = k;
  }
  return count;
}

}  // namespace

std::vector<Index> rejected_units(const std::vector<double>& pvalues, double level,
                                  MultipleTesting procedure) {
  std::vector<double> p = pvalues;
  std::replace_if(p.begin(), p.end(), [](double value) { return std::isnan(value); }, 1.0);
  std::vector<Index> order(p.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return p[a] < p[b]; });
  std::sort(p.begin(), p.end());
  order.resize(rejected_count(p.data(), static_cast<Index>(p.size()), level, procedure));
  return order;
}

}  // namespace panelroots
