// Ploberger and Phillips's test and the common point-optimal test (Moon, Perron and Phillips 2007,
// 2014), on units scaled by the deviation of their changes and defactored as in Moon and Perron
// (2004).
#include "unitroot/factor_test.hpp"

namespace panelroots {

namespace {

/// Sums over one unit's defactored series z, which starts from zero; under a trend it ends there
/// too.
struct LikelihoodSums {
  double squares, lagged_squares, change_squares, cross;  ///< of z, z(-1) and dz, and z(-1) dz
  double on_trend;  ///< the quasi-differences of z times those of a trend
};

class LikelihoodTest : public Formula<LikelihoodTest, FactorTest> {
 public:
  using Formula::Formula;

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Index t = panel.periods() - 1;
    Columns<Real> levels(panel.periods(), panel.units());
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Series<Real> changes = differences(unit.series(0)), centred = detrended(changes, 1);
      levels.store(unit.index, cumulated(trending() ? centred : changes),
                   1 / square_root(sum_of_squares(centred)));
    });
    const Defactored<Real> rest(*this, panel, context, levels);
    const double pull = theta(panel.units()) / t;
    ByLane<Real, LikelihoodSums> sums(panel);
    panel.for_each_unit([&](Unit<Real>& unit) {
      const Series<Real> z = levels.of(unit), changes = differences(z),
                         before = z.lagged(1).on(changes.rows);
      const Series<Real> quasi = Sum(changes).plus(before, pull).series();
      const Real all[] = {
          sum_of_squares(z), sum_of_squares(before), sum_of_squares(changes), dot(changes, before),
          t * mean_of(quasi) + pull * dot(quasi, {unit.deterministic(1, 1), z.rows, &unit})};
      sums.set(unit.index, [&](Lane of) {
        return LikelihoodSums{of(all[0]), of(all[1]), of(all[2]), of(all[3]), of(all[4])};
      });
    });
    finish_lanes(panel, context, [&](Lane lane) {
      return rest.outcome(lane, {statistic(sums[lane], rest.variances.long_run[lane], t)},
                          context.detailed);
    });
  }

 protected:
  /// The point-optimal test is against the root 1 - theta / T. The constant c of the papers is 1.
  double theta(Index units) const { return std::pow(units, trending() ? -0.25 : -0.5); }

 private:
  virtual double statistic(const std::vector<LikelihoodSums>& units,
                           const std::vector<double>& long_run, double t) const = 0;
};

class PlobergerPhillips final : public LikelihoodTest {
 public:
  PlobergerPhillips(const Options& options, const Factors& factors)
      : LikelihoodTest(options, factors, "ploberger-phillips", {{"pp"}}) {}

 private:
  double statistic(const std::vector<LikelihoodSums>& units, const std::vector<double>& long_run,
                   double t) const override {
    const double n = static_cast<double>(units.size());
    const double mean = trending() ? (1 - 1 / (t * t)) / 6 : (1 + 1 / t) / 2;
    double sum = 0;
    for (std::size_t i = 0; i < units.size(); ++i) sum += units[i].squares / long_run[i];
    return (sum / (n * t * t) - mean) * std::sqrt((trending() ? 45 : 3) * n);
  }
};

/// Twice the log likelihood ratio, centred and scaled.
class CommonPointOptimal final : public LikelihoodTest {
 public:
  CommonPointOptimal(const Options& options, const Factors& factors)
      : LikelihoodTest(options, factors, "cpo", {{"cpo"}}) {}

 private:
  double statistic(const std::vector<LikelihoodSums>& units, const std::vector<double>& long_run,
                   double t) const override {
    const double gap = theta(static_cast<Index>(units.size())), pull = gap / t;
    const Vector trend =
        Vector::LinSpaced(static_cast<Index>(t), 1, 1 + pull * (t - 1));  // quasi-differenced
    const double trend_ss = sum_of_squares(trend);

    // The mean of one unit's term for a Gaussian random walk.
    double null_mean = pull * pull * t * (t - 1) / 2, later = 0;
    if (trending()) null_mean += 1;
    for (Index s = trend.size() - 1; trending() && s >= 0; later += trend[s--]) {
      null_mean -= (trend[s] + pull * later) * (trend[s] + pull * later) / trend_ss;
    }

    double sum = 0;
    for (std::size_t i = 0; i < units.size(); ++i) {
      const LikelihoodSums& z = units[i];
      double ratio = pull * (2 * z.cross + pull * z.lagged_squares);
      if (trending()) ratio -= z.on_trend * z.on_trend / trend_ss;
      sum += (ratio - gap * (long_run[i] - z.change_squares / t)) / long_run[i] - null_mean;
    }
    return sum * std::sqrt(trending() ? 45 : 0.5);
  }
};

}  // namespace

StatisticPtr ploberger_phillips(const Options& options, const Factors& factors) {
  return std::make_shared<PlobergerPhillips>(options, factors);
}

StatisticPtr cpo(const Options& options, const Factors& factors) {
  return std::make_shared<CommonPointOptimal>(options, factors);
}

}  // namespace panelroots
