// Hansen's (1995) regression: an ADF regression with leads and lags of stationary covariates.
#pragma once

#include "regression/adf.hpp"

namespace panelroots {

/// A panel's y with its covariates, whether they are given or derived from y.
template <class Real>
class CovariatePanel {
 public:
  /// Throws DataError if the covariates do not match y's units. See principal_loadings for `near`.
  CovariatePanel(Panel<Real>& panel, const Options& options, const Covariates& covariates,
                 const Matrix* near = nullptr);

  /// One unit's regression. Orders are searched on the largest model's rows, and fits keep those.
  struct Model {
    Series<Real> y;
    SeriesList<Real> x;
    Orders<int> most;
    Adf<Real> adf;  ///< deterministics, the lagged level, the covariates' terms, lags of dy, and dy
    Orders<Real> orders;
    bool capped;

    Fit<Real> estimate();
    /// The covariates' part of the fitted values.
    Series<Real> explained(const Fit<Real>& fit) const;
  };
  Model model(Unit<Real>& unit, bool serial_test) const;

  const Coverage& coverage() const { return *coverage_; }  ///< of y
  int count() const { return static_cast<int>(coverages_.size()); }

  Matrix loadings;  ///< those of the first lane, if the covariate is a principal component

 private:
  void derive_mean();
  void derive_component(const Matrix* near);
  Series<Real> covariate(Unit<Real>& unit, int v, const Series<Real>& y) const;

  Panel<Real>& panel_;
  const Options& options_;
  Covariates covariates_;
  bool complete_;  ///< a covariate exists only where all its sources do, and y only where it does
  CoveragePtr coverage_;
  std::vector<CoveragePtr> coverages_;
  std::vector<int> counts_;    ///< of the units that have a change, by period
  std::vector<Real> derived_;  ///< the sum of the units' changes, or the component's changes
};

}  // namespace panelroots
