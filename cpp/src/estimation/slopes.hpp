// From the units' slopes to the panel's, and to an Estimate.
#pragma once

#include "estimation/design.hpp"
#include "panelroots/distributions.hpp"

namespace panelroots {

struct UnitSlopes {
  Vector slopes;
  Matrix covariance;
};

/// A panel's estimate, with what tells of its precision.
struct PanelSlopes {
  Vector estimate;
  Matrix contributions;  ///< of each unit to its error, a column a unit; they sum to zero
  Vector variance;       ///< as the units' own regressions give it
  double heterogeneity = kMissing;  ///< a statistic against the slopes being the same, if any

  /// The variance that the spread of the contributions gives.
  Matrix spread() const;
};

/// How the units' slopes are combined.
class Weights {
 public:
  /// Equally or, if the slopes are pooled, by each unit's x'x.
  Weights(const EstimationData& data, const std::vector<UnitDesign>& designs);
  Weights(Index units, Index regressors)
      : matrices_(units, Matrix::Identity(regressors, regressors) / units) {}

  /// Each unit's weighted gap from `centre`, a column a unit.
  Matrix contributions(const std::vector<UnitSlopes>& units, const Vector& centre) const;
  PanelSlopes combine(const std::vector<UnitSlopes>& units) const;
  /// The covariance of the combined slopes, if the units are independent.
  Matrix covariance(const std::vector<UnitSlopes>& units) const;

 private:
  std::vector<Matrix> matrices_;
};

/// The inverse of a sum of the units' x'x. Throws DataError if an x varies in no unit.
Matrix pooled_inverse(const Matrix& information);

/// An estimate with the papers' errors and their `degrees` of freedom. `residuals` are laid out
/// like y, and give the details cd and cips.
Estimate make_estimate(const EstimationData& data, const std::vector<UnitDesign>& designs,
                       const std::vector<UnitSlopes>& units, const Vector& params,
                       const Matrix& covariance, double degrees, const Matrix& residuals);

/// The degrees of freedom at which Student's t is the normal distribution.
constexpr double kNormalDegrees = 1e9;

/// The standard deviation of the mean of `values`, from their spread, is the second.
std::pair<double, double> mean_and_error(const VectorRef& values);
double median_of(Vector values);

/// floor(T^(1/3)) for the longest unit.
int cube_root_lags(const EstimationData& data);

}  // namespace panelroots
