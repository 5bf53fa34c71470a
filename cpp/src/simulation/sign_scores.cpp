#include "simulation/sign_scores.hpp"

#include <algorithm>

namespace panelroots {

namespace {

/// The lags up to the last whose weight still matters.
int lags_that_matter(const Polynomial& weights) {
  int lags = static_cast<int>(weights.size()) - 1;
  while (lags > 1 && std::abs(weights[lags]) < 0.02) --lags;
  return lags;
}

}  // namespace

std::vector<SignScore> sign_scores(const ArmaShape& shape, const Vector& coefficients,
                                   const Arma& pooled, const Grid& innovations,
                                   const ScaledPanel& panel) {
  if (shape.empty()) return {};
  const int most = static_cast<int>(std::min<Index>(panel.z.rows - 1, 26));
  std::vector<Polynomial> filters;
  int lags = 1;
  const Arma now = arma_of(shape, coefficients);
  for (Index c = 0; c < coefficients.size(); ++c) {
    const Arma moved = arma_of(shape, coefficients + Vector::Unit(coefficients.size(), c));
    const auto side = shape[c].moving_average ? &Arma::ma : &Arma::ar;
    Polynomial change = moved.*side;
    for (std::size_t j = 0; j < change.size(); ++j) change[j] -= (now.*side)[j];
    filters.push_back(expansion(change, pooled.*side, most));
    lags = std::max(lags, lags_that_matter(filters.back()));
  }
  const Index lead = innovations.rows - panel.z.rows;
  Grid z(innovations.rows, panel.z.cols);
  by_periods(z, panel.execution, [&](Index first, Index last) {
    for (Index t = first; t < last; ++t) {
      for (Index i = 0; i < z.cols; ++i)
        z(t, i) = innovations(t, i) / (panel.scales[i] > 0 ? panel.scales[i] : 1.0);
    }
  });
  const Grid products = period_products(z, z, lags, panel.execution);
  std::vector<SignScore> found;
  for (const Polynomial& filter : filters) {
    Grid& out = found.emplace_back(SignScore{Grid(z.rows, lags)}).products;
    for (Index t = lead; t < z.rows; ++t) {
      for (int k = 1; k <= lags; ++k)
        out(t, k - 1) = panel.weights[t - lead] * filter[k] * products(t, k);
    }
  }
  return found;
}

}  // namespace panelroots
