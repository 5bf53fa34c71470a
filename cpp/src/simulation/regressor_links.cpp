#include "simulation/regressor_links.hpp"

#include <algorithm>

#include "linalg/least_squares.hpp"
#include "simulation/unit_deviations.hpp"

namespace panelroots {

namespace {

constexpr int kLinkLags[] = {0, 1, -1};

/// The changes of y and of the sources, for a block of units, each contiguous.
class LinkBlock {
 public:
  LinkBlock(const Grid& steps, const std::vector<LinkSource>& sources, Index first, Index last)
      : own(to_matrix(columns_of(steps, first, last).view())) {
    for (const LinkSource& source : sources) {
      const PanelView& x = source.steps;
      sources_.push_back(to_matrix(x.units == 1 ? x : columns_of(x, first, last).view()));
    }
  }

  /// Regressor `c` of unit `u`, with zeros where either it or y is missing.
  Vector regressor(Index c, Index u) const {
    const Matrix& source = sources_[c % sources_.size()];
    return lagged(source.col(source.cols() == 1 ? 0 : u), kLinkLags[c / sources_.size()], u);
  }

  /// The first `columns` regressors of unit `u`, and then its y, each period times its `precision`.
  Matrix design(Index u, Index columns, const Vector& precision) const {
    Matrix z(own.rows(), columns + 1);
    for (Index c = 0; c < columns; ++c) z.col(c) = regressor(c, u).cwiseProduct(precision);
    z.col(columns) = lagged(own.col(u), 0, u).cwiseProduct(precision);
    return z;
  }

  Matrix own;

 private:
  Vector lagged(const VectorRef& values, int lag, Index u) const {
    Vector column = Vector::Zero(own.rows());
    for (Index t = std::max(lag, 0); t < own.rows() + std::min(lag, 0); ++t)
      column[t] = std::isnan(values[t - lag] + own(t, u)) ? 0.0 : values[t - lag];
    return column;
  }

  std::vector<Matrix> sources_;
};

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

std::vector<Link> take_out_regressors(Grid& steps, const std::vector<LinkSource>& sources,
                                      const Execution& execution) {
  const Index units = steps.cols, count = static_cast<Index>(sources.size());
  const Index lags = steps.rows >= 12 * count ? 3 : 1, width = lags * count;
  if (steps.rows < 2 * count + 4) return {};
  // Unweighted, volatility that y and x share would make chance links look evident.
  const std::vector<double> period_weights = ScaledPanel(steps, execution).weights;
  const Vector precision = Eigen::Map<const Vector>(period_weights.data(), steps.rows).cwiseSqrt();
  // Coefficients are in standard deviations of y for one of x, so that units can be compared.
  std::vector<std::vector<double>> estimates(width, std::vector<double>(units)),
      variances = estimates, ratios = estimates;
  by_few_units(steps, execution, [&](Index first, Index last) {
    const LinkBlock block(steps, sources, first, last);
    for (Index i = first; i < last; ++i) {
      const Matrix z = block.design(i - first, width, precision);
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
  });

  std::vector<std::vector<double>> weights;
  for (Index c = 0; c < width; ++c) {
    std::vector<double>& own =
        weights.emplace_back(evident_coefficients(estimates[c], variances[c]));
    for (std::size_t i = 0; i < own.size(); ++i) own[i] *= ratios[c][i];
  }
  if (std::all_of(weights.begin(), weights.end(), [](const auto& w) { return w.empty(); }))
    return {};
  // Within a period y and x share their sign, so the noise of those coefficients does no harm.
  std::fill_n(weights.begin(), count, std::vector<double>(units));
  by_few_units(steps, execution, [&](Index first, Index last) {
    LinkBlock block(steps, sources, first, last);
    for (Index i = first, u = 0; i < last; ++i, ++u) {
      for (Index c = count; c < width; ++c) {
        if (!weights[c].empty()) block.own.col(u) -= weights[c][i] * block.regressor(c, u);
      }
      const LeastSquares fit(block.design(u, count, precision));
      if (fit.rank() < count || fit.fits_exactly(count)) continue;
      const Vector b = fit.coefficients(count);
      for (Index c = 0; c < count; ++c)
        block.own.col(u) -= (weights[c][i] = b[c]) * block.regressor(c, u);
    }
    put_columns(to_grid(block.own), first, steps);
  });
  std::vector<Link> links;
  for (Index c = 0; c < width; ++c) {
    if (!weights[c].empty())
      links.push_back({sources[c % count].component, kLinkLags[c / count], std::move(weights[c])});
  }
  return links;
}

}  // namespace panelroots
