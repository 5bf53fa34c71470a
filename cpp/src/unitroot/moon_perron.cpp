// Moon and Perron (2004): the pooled AR(1) root of defactored data, corrected for bias.
#include "panel/key.hpp"
#include "panelroots/unitroot.hpp"
#include "regression/series.hpp"
#include "unitroot/factor_test.hpp"

namespace panelroots {

namespace {

class MoonPerron final : public FactorTest {
 public:
  MoonPerron(const Options& options, const Factors& factors, bool from_first)
      : FactorTest(options, factors, make_key(std::string("moon-perron"), from_first),
                   {{"tb"}, {"ta"}}),
        from_first_(from_first) {}

 private:
  Outcome test(Matrix levels, int factors, double, const Context& context) const override {
    double offset = 0, movement = 0;
    for (Index i = 0; i < levels.cols(); ++i) {
      if (trending() || from_first_) levels.col(i).array() -= double{levels(0, i)};
      if (trending()) levels.col(i) = detrended(levels.col(i), 2);
      const double mean = levels.col(i).mean();
      offset += mean * mean * levels.rows();
      movement += (levels.col(i).array() - mean).square().sum();
    }
    const Matrix errors = PooledAutoregression(levels).residuals;
    const Matrix loadings = principal_loadings(errors, factors, context.execution);
    const Nuisance nuisance(defactored(errors, loadings), options().long_run, context.execution);
    const Matrix rest = defactored(levels, loadings);
    const PooledAutoregression pooled(rest);
    const double n = static_cast<double>(levels.cols()), t = levels.rows() - 1.0;
    const double w = nuisance.long_run, f = nuisance.fourth;
    // The constants for detrended data are those of Bai and Ng (2010), model C.
    const double bias = trending() ? -nuisance.variance / 2 : nuisance.one_sided;
    const double g = (pooled.cross - n * t * bias) / pooled.lagged_ss;
    Outcome outcome;
    outcome.values = {g * std::sqrt((trending() ? 4 : 1) * pooled.lagged_ss * w / f),
                      g * t * w * std::sqrt(n / ((trending() ? 3.75 : 2) * f))};
    test_defactored(outcome, rest, loadings, context);
    if (!context.detailed) return outcome;
    outcome.details = {{"rho", 1 + g}};
    if (offset > 8 * movement) {
      outcome.notes.push_back(
          "The series lie far from zero and this test removes no intercept, so it has little power "
          "here; from_first=True measures each from its first value.");
    }
    return outcome;
  }

  bool from_first_;
};

}  // namespace

StatisticPtr moon_perron(const Options& options, const Factors& factors, bool from_first) {
  return std::make_shared<MoonPerron>(options, factors, from_first);
}

}  // namespace panelroots
