// Hansen's (1995) regression: an ADF regression with leads and lags of stationary covariates.
#pragma once

#include "panel/prepare.hpp"
#include "regression/adf.hpp"
#include "regression/series.hpp"

namespace panelroots {

/// Gives `sample` the covariates that `source` derives from y, and applies the conventions on
/// incomplete pairs. Throws DataError if the covariates do not match y's units.
void prepare_covariates(OwnedSample& sample, const Options& options, const Covariates& covariates,
                        const Execution& execution);

struct Orders {
  int lags = 0;
  int x_lags = 0;
  int x_leads = 0;
};

/// One unit. Orders are searched on the largest model's rows, and the fit keeps those rows.
class CovariateRegression {
 public:
  CovariateRegression(const Sample& sample, Index unit, const Options& options,
                      const Covariates& covariates);

  const Orders& orders() const { return orders_; }
  bool capped() const { return capped_; }
  const std::vector<int>& rows() const { return rows_; }
  /// Columns are deterministics, the lagged level, covariate terms, lags of dy, and dy.
  const Matrix& matrix() const { return z_; }
  Index covariate_terms() const;

  struct Estimate {
    UnitFit fit;
    Vector residuals;  ///< on the calendar
    double rho2;
    double variance_ratio;  ///< of the unbiased error variances with and without the covariates
  };
  /// The serial-correlation test and the variance ratio need `detailed`.
  Estimate estimate(bool detailed) const;

 private:
  std::vector<Index> columns_of(const Orders& orders) const;
  void search(const LeastSquares& largest, const Options& options);
  void explain_collinearity(Index column) const;

  Index periods_, count_;
  int terms_;
  Orders largest_, orders_;
  bool capped_ = false;
  Vector changes_;
  std::vector<int> rows_;
  Matrix z_;
};

}  // namespace panelroots
