// One unit's autoregression, which can be refitted and redrawn with any root imposed.
#pragma once

#include "linalg/dense.hpp"
#include "panelroots/options.hpp"

namespace panelroots {

/// Draws are made this many at a time, so that the loops over them vectorise.
constexpr int kDrawsAtOnce = 8;
using DrawBlock = Eigen::Array<double, kDrawsAtOnce, 1>;

/// The root's t-ratio is score / sqrt(information), and sums of both over units give a common one.
template <class Real>
struct RootScore {
  Real score, information;
};

/// y on its deterministics, lagged changes and lagged level, whose coefficient is the root.
class UnitAutoregression {
 public:
  /// The model with a root imposed.
  struct Imposed {
    double root = 1;
    Vector changes;    ///< the coefficients of the lagged changes, shrunk if they would explode
    Vector residuals;  ///< one for each row, corrected for its leverage
  };

  UnitAutoregression() = default;
  /// Throws UnitFault unless the regression is sound.
  UnitAutoregression(const Vector& series, int terms, int lags);

  int lags() const { return lags_; }
  int rows() const { return static_cast<int>(rows_.size()); }
  /// The series less its deterministics, over the standard deviation of its shocks.
  const Vector& levels() const { return levels_; }

  double estimate() const { return estimate_; }
  double information() const { return information_; }

  Vector coefficients_of_changes(double root) const { return on_level_ * (1 - root) + on_change_; }
  Imposed impose(double root) const;
  /// Rebuilds the series from its first values and the residuals times `signs`, which has a block
  /// for each period, and tests the imposed root on each draw.
  RootScore<DrawBlock> redraw(const Imposed& model, const DrawBlock* signs,
                              std::vector<DrawBlock>& workspace) const;

 private:
  int lags_ = 0;
  std::vector<int> rows_;
  Vector levels_;
  Matrix basis_;  ///< of the deterministics on the rows, orthonormal
  /// The coefficients of the lagged changes, and the residuals, in regressions of the lagged level
  /// and of the change. Those under any root are combinations of the two.
  Vector on_level_, on_change_, purged_level_, purged_change_;
  double estimate_ = 0, information_ = 0;
};

/// Each unit's autoregression. With `cautious`, a rule chooses no fewer lags than
/// `default_fixed_lags`. Throws a DataError that names the units that cannot be fitted.
std::vector<UnitAutoregression> fit_autoregressions(const Sample& sample, const Options& options,
                                                    bool cautious, const Execution& execution);

/// When the response to a unit shock falls below one half for good. Between periods it is taken to
/// decay geometrically, so that without lagged `changes` this is ln 0.5 / ln root.
double half_life(double root, const Vector& changes);

}  // namespace panelroots
