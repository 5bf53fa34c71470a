// Critical values from a formula for p-values.
#pragma once

#include <functional>

namespace panelroots {

/// The x between `inside` and `outside` where a p-value that falls along the way equals `level`.
inline double invert_pvalue(const std::function<double(double)>& pvalue, double level,
                            double inside, double outside) {
  for (int step = 0; step < 44; ++step) {
    const double middle = 0.5 * (inside + outside);
    (pvalue(middle) > level ? inside : outside) = middle;
  }
  return 0.5 * (inside + outside);
}

}  // namespace panelroots
