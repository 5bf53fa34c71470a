// Response surfaces after MacKinnon (1996). validation/generate_tables.py fits the coefficients,
// and must use the same functional forms.
#include <algorithm>
#include <cmath>

#include "panel/trends.hpp"
#include "panelroots/distributions.hpp"

namespace panelroots {

namespace {

constexpr int kCurvePoints = QuantileCurve::kPoints;
constexpr int kFirstTabulatedRows = 4, kFirstSurfaceRows = 20;
constexpr int kSurfaceTerms = 4, kHansenTerms = 7, kMomentDegree = 6;

// clang-format off
/// [distribution][rows - kFirstTabulatedRows][point]: small samples are too curved for a surface.
constexpr double kSmallSamples[6][kFirstSurfaceRows - kFirstTabulatedRows][kCurvePoints] = {
#include "distributions/tables/small_samples.inc"
};
/// [distribution][point][power of kFirstSurfaceRows / rows]
constexpr double kSurfaces[6][kCurvePoints][kSurfaceTerms] = {
#include "distributions/tables/surfaces.inc"
};
/// [trend][point][power of 2 rho - 1], added with weight rho (1 - rho) to the chord between the
/// normal and the Dickey-Fuller quantile.
constexpr double kHansen[3][kCurvePoints][kHansenTerms] = {
#include "distributions/tables/hansen.inc"
};
/// [trend][lags % 2][E t, E t^2, E LM, E LM^2][a^i b^j for i + j <= kMomentDegree]
constexpr double kMoments[3][2][4][(kMomentDegree + 1) * (kMomentDegree + 2) / 2] = {
#include "distributions/tables/adf_moments.inc"
};
// clang-format on

double polynomial(const double* coefficients, int count, double x) {
  double sum = 0;
  for (int k = count - 1; k >= 0; --k) sum = sum * x + coefficients[k];
  return sum;
}

/// Raw moments `first` and `first + 1`, before their factors for small degrees of freedom.
struct MomentSurface {
  MomentSurface(Trend trend, Index nobs, int lags)
      : table(kMoments[entry_of(trend)][lags % 2]),
        degrees(static_cast<double>(nobs - lags - 1 - deterministic_terms(trend))),
        a(static_cast<double>(lags) / nobs),
        b(4 / (degrees + 1)) {
    if (lags < 0 || degrees < 3) throw OptionError("nobs", "is too small for these lags");
  }

  double operator()(int moment) const {
    const double* coefficients = table[moment];
    double sum = 0, power = 1;
    for (int i = 0; i <= kMomentDegree; ++i, power *= a) {
      sum += power * polynomial(coefficients, kMomentDegree + 1 - i, b);
      coefficients += kMomentDegree + 1 - i;
    }
    return sum;
  }

  const double (*table)[(kMomentDegree + 1) * (kMomentDegree + 2) / 2];
  double degrees, a, b;
};

}  // namespace

QuantileCurve unit_root_curve(UnitRootDistribution distribution, Index nobs) {
  const int index = static_cast<int>(distribution);
  std::array<double, kCurvePoints> q;
  const double x = nobs > 0 ? static_cast<double>(kFirstSurfaceRows) / nobs : 0.0;
  const Index row = std::max<Index>(nobs - kFirstTabulatedRows, 0);
  for (int k = 0; k < kCurvePoints; ++k) {
    q[k] = x > 1 ? kSmallSamples[index][row][k] : polynomial(kSurfaces[index][k], kSurfaceTerms, x);
  }
  return QuantileCurve(q);
}

QuantileCurve hansen_curve(double rho2, Trend trend) {
  if (!(rho2 >= 0 && rho2 <= 1)) throw OptionError("rho2", "must lie between 0 and 1");
  const int index = entry_of(trend);
  const double rho = std::sqrt(rho2);
  std::array<double, kCurvePoints> q;
  for (int k = 0; k < kCurvePoints; ++k) {
    const double z = QuantileCurve::kFirstProbit + QuantileCurve::kStep * k;
    q[k] = (1 - rho) * z + rho * kSurfaces[index][k][0] +
           rho * (1 - rho) * polynomial(kHansen[index][k], kHansenTerms, 2 * rho - 1);
  }
  return QuantileCurve(q);
}

Moments adf_t_moments(Trend trend, Index nobs, int lags) {
  const MomentSurface surface(trend, nobs, lags);
  const double mean = surface(0);
  return {mean, surface(1) * surface.degrees / (surface.degrees - 2) - mean * mean};
}

Moments adf_lm_moments(Trend trend, Index nobs, int lags) {
  const MomentSurface surface(trend, nobs, lags);
  const double scale = nobs / (surface.degrees + 1), mean = surface(2);
  return {scale * mean, scale * scale * (surface(3) - mean * mean)};
}

}  // namespace panelroots
