// What the tests on estimated factors share.
#pragma once

#include "panelroots/unitroot.hpp"
#include "regression/factors.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

/// The short-run and long-run variances of each unit's errors, and their means over units.
struct Nuisance {
  Nuisance(const Matrix& errors, const LongRun& spec, const Execution& execution);

  Vector variances, long_run_variances;
  double variance;   ///< sigma^2
  double long_run;   ///< omega^2
  double fourth;     ///< phi^4, the mean of omega^4
  double one_sided;  ///< lambda
};

/// The pooled AR(1) of a balanced panel, with no intercept.
struct PooledAutoregression {
  explicit PooledAutoregression(const Matrix& levels);

  double lagged_ss;  ///< sum of y(-1)^2
  double cross;      ///< sum of y(-1) dy
  Matrix residuals;
};

/// The number of factors is chosen on the user's data and then held: replications contain that
/// many common random walks, and remove that many.
class FactorTest : public Statistic {
 public:
  FactorTest(const Options& options, const Factors& factors, std::string key,
             std::vector<Row> rows);

  Outcome evaluate(const Sample& sample, const Context& context) const final;
  NullModel null_model(const Outcome& observed) const override;

 protected:
  /// `levels` has been scaled so that its changes are of order 1.
  virtual Outcome test(Matrix levels, int factors, double scale, const Context& context) const = 0;

  /// The units' own statistics: a Dickey-Fuller test of each defactored series in `rest`.
  void test_defactored(Outcome& outcome, const Matrix& rest, const Matrix& loadings,
                       const Context& context) const;
  bool trending() const { return trend_ == Trend::linear; }

 private:
  Factors factors_;
  Trend trend_;
};

}  // namespace panelroots
