// The data of an estimator, and the part of each unit's regression that does not depend on y.
#pragma once

#include "linalg/basis.hpp"
#include "panel/prepare.hpp"
#include "panelroots/estimation.hpp"
#include "series/fault.hpp"

namespace panelroots {

/// A series that is common to all units, at lags 0 to `lags`.
struct CommonTerm {
  Vector values;
  double rounding = 0;  ///< what is left of it below this size is no information
  int lags = 0;
};

/// The cells in which every variable is observed, after the checks and `demean`.
class EstimationData {
 public:
  /// A regressor may be constant in some units if the slopes are `pooled`.
  EstimationData(const Sample& given, const Options& chosen, const Inference& asked, bool pooled);

  const Sample& sample() const { return owned_.sample(); }
  Index periods() const { return y.rows(); }
  Index units() const { return y.cols(); }
  Index regressors() const { return static_cast<Index>(x.size()); }
  /// The trend's terms and Options::deterministic.
  Index fixed_terms(Index unit) const {
    return options.terms_of(unit) + static_cast<Index>(options.deterministic.size());
  }
  auto x_of(Index j, Index unit) const { return x[j].col(x[j].cols() == 1 ? 0 : unit); }
  void for_each_unit(const std::function<void(Index)>& body) const {
    panelroots::for_each_unit(units(), periods(), execution, body);
  }
  /// Each period's mean of y, and then of each x.
  std::vector<CommonTerm> means() const;

  const Options& options;
  const Inference& inference;
  const bool pooled;
  Monitor monitor;
  Execution execution;
  Matrix y;
  std::vector<Matrix> x;

 private:
  OwnedSample owned_;
};

/// What a unit's regression holds beside its deterministics and x.
struct Controls {
  int leads = 0, changes = 0;  ///< dx at lags -`leads` to `changes` - 1
  int y_lags = 0;              ///< regressors that the caller adds; they cost rows too
  std::vector<CommonTerm> common;
  int back = 0;  ///< a row needs at least this many periods before it

  /// Whether every unit has the rows for them.
  bool fit(const EstimationData& data) const;
};

struct UnitDesign {
  /// Throws UnitFault if the unit is too short, or unless slopes are pooled if an x is collinear.
  /// With `leniently`, the controls that do not fit are left out instead, the last first.
  UnitDesign(const EstimationData& data, Index unit, const Controls& terms,
             std::vector<int> own_rows, bool leniently = false);

  Index size() const { return static_cast<Index>(rows.size()); }
  Index degrees() const { return size() - basis.size() - static_cast<Index>(varying.size()); }
  /// The deterministics, dx by lag, and then the common terms. Each may write its rounding error.
  Matrix controls(const EstimationData& data, Index unit, const Controls& terms,
                  double* roundings = nullptr) const;
  /// `series` on the rows, `lag` periods before.
  Vector at(const VectorRef& series, int lag = 0) const;
  /// One value a row, written on the calendar.
  void scatter(const VectorRef& values, Eigen::Ref<Vector> calendar) const;
  /// The least-squares slopes of a series that is purged of the controls.
  Vector slopes(const VectorRef& purged) const { return inverse * cross(x, purged); }

  std::vector<int> rows;
  std::vector<Index> kept;  ///< the independent controls
  Basis basis;
  Matrix x;                     ///< purged of the controls
  std::vector<Index> varying;   ///< the x that are independent of those before them
  Matrix information, inverse;  ///< x'x, and its inverse among `varying` with zeros elsewhere
};

std::vector<UnitDesign> unit_designs(const EstimationData& data, const Controls& controls,
                                     bool leniently = false);

/// The inverse of the rows and columns that are `kept`, which must be positive definite, with zeros
/// elsewhere. With a `share`, it is empty unless each pivot passes that share of its diagonal.
Matrix inverse_among(const MatrixRef& a, const std::vector<Index>& kept, double share = 0);

}  // namespace panelroots
