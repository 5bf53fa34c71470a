#include "processes/gaussian.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "panel/key.hpp"
#include "processes/nuisance.hpp"

namespace panelroots {

GaussianSampler::GaussianSampler(const Sample& sample, NullModel model)
    : design_(sample), model_(std::move(model)) {
  for (Variable& x : design_.x) {
    if (!model_.averages_x || !x.coverage->balanced()) continue;
    x.values.units = 1;  // a mean of Gaussian random walks is one
    x.coverage = std::make_shared<Coverage>(x.periods(), 1);
  }
}

bool GaussianSampler::poolable() const {
  const bool common_x = std::any_of(design_.x.begin(), design_.x.end(),
                                    [](const Variable& x) { return x.units() == 1; });
  const bool common_shock = model_.covariate_share > 0 && design_.x.empty();
  return model_.factors == 0 && model_.mixing.values.empty() && !common_x && !common_shock;
}

std::optional<std::string> GaussianSampler::cache_key() const {
  std::string key = make_key(model_.kind, model_.covariate_share, model_.factors,
                             model_.mixing.values, model_.autoregression.values);
  for (std::size_t v = 0; v < design_.size(); ++v) {
    append_key(key, design_.variable(v).coverage->fingerprint());
  }
  for (const NuisanceParameters& kept : model_.nuisance)
    append_key(key, make_key(kept.scales, kept.levels, kept.slopes));
  return key;
}

void GaussianSampler::shape_innovations(Random& random, OwnedSample& target) const {
  Grid& y = target.writable(0);
  if (model_.covariate_share > 0) {
    // Without an x the covariate is made from y, so it stands for a common shock.
    const Grid common = design_.x.empty() ? random.normal_grid(y.rows, 1) : Grid();
    const Grid& x = design_.x.empty() ? common : target.writable(1);
    const double weight = std::sqrt(model_.covariate_share / (1 - model_.covariate_share));
    for (Index t = 0; t < y.rows; ++t) {
      for (Index i = 0; i < y.cols; ++i) y(t, i) += weight * x(t, x.cols == 1 ? 0 : i);
    }
  }
  for (int f = 0; f < model_.factors; ++f) {
    const Grid shocks = random.normal_grid(y.rows, 1), loadings = random.normal_grid(1, y.cols);
    for (Index t = 0; t < y.rows; ++t) {
      for (Index i = 0; i < y.cols; ++i) y(t, i) += (1 + loadings(0, i)) * shocks(t, 0);
    }
  }
  if (!model_.mixing.values.empty()) {
    // Row-major storage, read as column-major, is the transpose.
    Eigen::Map<Matrix> by_period(y.values.data(), y.cols, y.rows);
    by_period =
        cross(Eigen::Map<const Matrix>(model_.mixing.values.data(), y.cols, y.cols), by_period);
  }
  recolour_rows(y, model_.autoregression);
}

void GaussianSampler::draw(Random& random, OwnedSample& target) const {
  for (std::size_t v = 0; v < design_.size(); ++v) random.fill_normal(target.writable(v));
  shape_innovations(random, target);
  for (std::size_t v = 0; v < design_.size(); ++v) {
    if (model_.integrates(v)) cumulate_rows(target.writable(v));
    if (v < model_.nuisance.size()) {
      impose(model_.nuisance[v], *design_.variable(v).coverage, model_.integrates(v),
             target.writable(v));
    }
    target.blank_missing(v);
  }
}

}  // namespace panelroots
