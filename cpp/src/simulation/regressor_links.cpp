#include "simulation/regressor_links.hpp"

#include <algorithm>

#include "linalg/least_squares.hpp"
#include "simulation/unit_deviations.hpp"

namespace panelroots {

namespace {

constexpr int kLinkLags[] = {0, 1, -1};

/// One unit's values `lag` periods before, with zeros where either they or `own` are missing.
Vector link_column(const Grid& values, Index unit, int lag, const Grid& own) {
  Vector column = Vector::Zero(values.rows);
  for (Index t = std::max(lag, 0); t < values.rows + std::min(lag, 0); ++t) {
    const double value = values(t - lag, values.cols == 1 ? 0 : unit);
    if (!std::isnan(value + own(t, unit))) column[t] = value;
  }
  return column;
}

double first_autocorrelation(const VectorRef& s) {
  const double squares = sum_of_squares(s);
  return squares > 0 ? dot(s.head(s.size() - 1), s.tail(s.size() - 1)) / squares : 0.0;
}

/// The units' coefficients with their noise taken out; empty if nothing is left.
std::vector<double> evident_coefficients(const std::vector<double>& estimates,
                                         const std::vector<double>& variances) {
  double sum = 0, mass = 0;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    if (variances[i] > 0) sum += estimates[i] / variances[i], mass += 1 / variances[i];
  }
  std::vector<double> kept = shrunk_deviations(estimates, variances, 3.0);
  if (kept.empty() && !(sum * sum > 9 * mass)) return {};
  kept.resize(estimates.size());
  for (double& value : kept) value += sum / mass;
  return kept;
}

}  // namespace

std::vector<Link> take_out_regressors(Grid& steps, const std::vector<LinkSource>& sources) {
  const Index units = steps.cols, count = static_cast<Index>(sources.size());
  const Index lags = steps.rows >= 12 * count ? 3 : 1, width = lags * count;
  if (steps.rows < 2 * count + 4) return {};
  const auto design = [&](Index i, Index columns) {
    Matrix z(steps.rows, columns + 1);
    for (Index c = 0; c < columns; ++c)
      z.col(c) = link_column(*sources[c % count].steps, i, kLinkLags[c / count], steps);
    z.col(columns) = link_column(steps, i, 0, steps);
    return z;
  };
  // Coefficients are in standard deviations of y for one of x, so that units can be compared.
  std::vector<std::vector<double>> estimates(width, std::vector<double>(units)),
      variances = estimates, ratios = estimates;
  for (Index i = 0; i < units; ++i) {
    const Matrix z = design(i, width);
    const LeastSquares fit(z);
    const Index degrees = (z.col(width).array() != 0).count() - width;
    if (fit.rank() < width || degrees < 3) continue;
    const Vector b = fit.coefficients(width);
    const double own = first_autocorrelation(fit.residuals(z, width));
    for (Index c = 0; c < width; ++c) {
      const double ratio = ratios[c][i] = z.col(width).norm() / z.col(c).norm();
      const double inflation = 1 + 2 * std::max(0.0, own * first_autocorrelation(z.col(c)));
      estimates[c][i] = b[c] / ratio;
      variances[c][i] =
          inflation * fit.rss(width) / degrees / fit.purged_ss(c, width) / ratio / ratio;
    }
  }

  std::vector<Link> links;
  const auto take_out = [&](Index c, std::vector<double> weights) {
    const LinkSource& source = sources[c % count];
    for (Index i = 0; i < units; ++i) {
      const Vector part = weights[i] * link_column(*source.steps, i, kLinkLags[c / count], steps);
      for (Index t = 0; t < steps.rows; ++t) steps(t, i) -= part[t];
    }
    links.push_back({source.component, kLinkLags[c / count], std::move(weights)});
  };
  bool any = false;
  for (Index c = 0; c < width; ++c) {
    std::vector<double> weights = evident_coefficients(estimates[c], variances[c]);
    any = any || !weights.empty();
    if (weights.empty() || c < count) continue;
    for (Index i = 0; i < units; ++i) weights[i] *= ratios[c][i];
    take_out(c, std::move(weights));
  }
  if (!any) return links;
  // Within a period y and x share their sign, so these coefficients' noise does no harm.
  std::vector<std::vector<double>> now(count, std::vector<double>(units));
  for (Index i = 0; i < units; ++i) {
    const LeastSquares fit(design(i, count));
    if (fit.rank() < count || fit.fits_exactly(count)) continue;
    const Vector b = fit.coefficients(count);
    for (Index c = 0; c < count; ++c) now[c][i] = b[c];
  }
  for (Index c = 0; c < count; ++c) take_out(c, std::move(now[c]));
  return links;
}

}  // namespace panelroots
