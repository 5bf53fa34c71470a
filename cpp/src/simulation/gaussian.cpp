#include <algorithm>
#include <cmath>

#include "panel/key.hpp"
#include "simulation/sampler.hpp"

namespace panelroots {

double level_spread(const Variable& variable) {
  if (variable.coverage->balanced()) return 0;
  std::vector<double> firsts;
  double elapsed = 0, squares = 0, steps = 0;
  for (Index i = 0; i < variable.units(); ++i) {
    const auto runs = variable.coverage->runs(i);
    if (runs.size() == 0) continue;
    firsts.push_back(variable.values(runs.first->begin, i));
    elapsed += runs.first->begin + 1;
    for (const Run& run : runs) {
      for (Index t = run.begin + 1; t < run.end; ++t, ++steps) {
        const double change = variable.values(t, i) - variable.values(t - 1, i);
        squares += change * change;
      }
    }
  }
  const Index count = static_cast<Index>(firsts.size());
  if (count < 2 || !(squares > 0)) return 0;
  const Eigen::Map<const Vector> first(firsts.data(), count);
  const double spread =
      (first.array() - first.mean()).square().sum() / (count - 1) * steps / squares;
  const double expected = elapsed / count;
  if (spread < 4 + 4 * expected) return 0;
  return std::exp2(std::min(std::round(0.5 * std::log2(spread - expected)), 12.0));
}

GaussianSampler::GaussianSampler(const Sample& sample, NullModel model)
    : design_(sample), model_(std::move(model)) {
  for (Variable& x : design_.x) {
    if (!model_.averages_x || !x.coverage->balanced()) continue;
    x.values.units = 1;  // a mean of Gaussian random walks is one
    x.coverage = std::make_shared<Coverage>(x.periods(), 1);
  }
}

std::string GaussianSampler::key() const {
  std::string key =
      make_key(model_.kind, model_.covariate_share, model_.factors, model_.level_spreads,
               model_.mixing.values, model_.autoregression.values);
  for (std::size_t v = 0; v < design_.size(); ++v) {
    append_key(key, design_.variable(v).coverage->fingerprint());
  }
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
  using Kind = NullModel::Kind;
  for (std::size_t v = 0; v < design_.size(); ++v) random.fill_normal(target.writable(v));
  shape_innovations(random, target);
  for (std::size_t v = 0; v < design_.size(); ++v) {
    const Kind also_walks = v == 0 ? Kind::covariates : Kind::cointegrated;
    if (model_.kind == Kind::unit_root || model_.kind == also_walks)
      cumulate_rows(target.writable(v));
    if (v < model_.level_spreads.size() && model_.level_spreads[v] > 0) {
      Grid& values = target.writable(v);
      const Grid levels = random.normal_grid(1, values.cols);
      for (Index t = 0; t < values.rows; ++t) {
        for (Index i = 0; i < values.cols; ++i)
          values(t, i) += model_.level_spreads[v] * levels(0, i);
      }
    }
    target.blank_missing(v);
  }
}

}  // namespace panelroots
