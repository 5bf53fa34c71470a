#include "statistic/distributions.hpp"

#include <algorithm>
#include <cmath>

#include "distributions/inversion.hpp"

namespace panelroots {

Distribution normal_distribution(Tail tail) {
  if (tail == Tail::both) {
    return {[](double z) { return 2 * probability_of(-std::abs(z)); },
            [](double level) { return -normal_quantile(level / 2); }};
  }
  const double sign = tail == Tail::lower ? 1 : -1;
  return {[sign](double z) { return probability_of(sign * z); },
          [sign](double level) { return sign * normal_quantile(level); }};
}

Distribution chi_square_distribution(double df) {
  const auto pvalue = [df](double x) { return std::max(chi_square_sf(x, df), 1e-300); };
  const double range = 8 * std::sqrt(df) + 20;
  return {pvalue, [=](double level) {
            return invert_pvalue(pvalue, level, std::max(0.0, df - range), df + range);
          }};
}

Distribution student_distribution(double df) {
  const auto pvalue = [df](double t) { return std::max(student_cdf(t, df), 1e-300); };
  return {pvalue, [=](double level) { return invert_pvalue(pvalue, level, 10, -10); }};
}

Distribution uniform_distribution() {
  const auto same = [](double p) { return p; };
  return {same, same};
}

Distribution curve_distribution(const QuantileCurve& curve) {
  return {[curve](double t) { return curve.pvalue(t); },
          [curve](double level) { return curve.quantile(level); }};
}

Distribution empirical_distribution(const double* draws, Index size, Tail tail) {
  const double* end =
      std::partition_point(draws, draws + size, [](double v) { return !std::isnan(v); });
  size = end - draws;
  const auto pvalue = [=](double value) {
    const double low = tail == Tail::both ? -std::abs(value) : value;
    const double high = tail == Tail::both ? std::abs(value) : value;
    Index count = 0;
    if (tail != Tail::upper) count += std::upper_bound(draws, end, low) - draws;
    if (tail != Tail::lower) count += end - std::lower_bound(draws, end, high);
    return (std::min(count, size) + 1.0) / (size + 1.0);
  };
  // The value that a statistic must pass for its p-value to be `level` or less.
  const auto critical_value = [=](double level) {
    const Index rank = std::clamp<Index>(static_cast<Index>(level * (size + 1) + 1e-9), 1, size);
    if (tail != Tail::both) return tail == Tail::lower ? draws[rank - 1] : draws[size - rank];
    const double *low = draws, *high = end - 1;
    for (Index k = 1; k < rank; ++k) -*low > *high ? ++low : --high;
    return std::max(-*low, *high);
  };
  return {pvalue, critical_value};
}

Distribution stricter_distribution(Distribution one, Distribution other, Tail tail) {
  return {[=](double value) { return std::max(one.pvalue(value), other.pvalue(value)); },
          [=](double level) {
            const double a = one.critical_value(level), b = other.critical_value(level);
            return tail == Tail::lower ? std::min(a, b) : std::max(a, b);
          }};
}

}  // namespace panelroots
