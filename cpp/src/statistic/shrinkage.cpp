#include "statistic/shrinkage.hpp"

namespace panelroots {

Shrunk::Shrunk(const Vector& estimates, const Vector& variances)
    : deviations(Vector::Zero(estimates.size())) {
  const auto known = !estimates.array().isNaN();
  const double count = static_cast<double>(known.count());
  if (count > 0) mean = known.select(estimates, 0).sum() / count;
  if (count < 3) return;
  const Eigen::ArrayXd apart = known.select(estimates.array() - mean, 0),
                       noise = known.select(variances, 0);
  const double spread = apart.square().sum() / (count - 1) - noise.sum() / count;
  if (spread > 0) deviations = apart * (spread / (spread + noise)).sqrt();
}

}  // namespace panelroots
