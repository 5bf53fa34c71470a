// Moon and Perron (2004): the pooled AR(1) root of defactored data, corrected for bias.
#include "panel/key.hpp"
#include "unitroot/factor_test.hpp"

namespace panelroots {

namespace {

class MoonPerron final : public Formula<MoonPerron, FactorTest> {
 public:
  MoonPerron(const Options& options, const Factors& factors, bool from_first)
      : Formula(options, factors, make_key(std::string("moon-perron"), from_first),
                {{"tb"}, {"ta"}}),
        from_first_(from_first) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const double n = static_cast<double>(panel.units()), t = panel.periods() - 1.0;
    Columns<Real> levels(panel.periods(), panel.units());
    const std::vector<Real> sizes = panel.sum_units(2, [&](Unit<Real>& unit, Real* sums) {
      Series<Real> y = unit.series(0, !trending() && !from_first_);
      y = trending() ? detrended(y, 2) : from_first_ ? Sum(y).plus(-y[0]).series() : y;
      levels.store(unit.index, y, unit.relative_scale());
      const Real mean = mean_of(levels.of(unit)),
                 movement = sum_of_squares(detrended(levels.of(unit), 1));
      unit.require_digits(1e2 * movement, mean * mean * (t + 1));
      sums[0] += mean * mean * (t + 1), sums[1] += movement;
    });
    const Defactored<Real> rest(*this, panel, context, levels);
    const PooledAutoregression<Real> pooled(panel, levels);
    finish_lanes(panel, context, [&](Lane lane) {
      const auto [s, w, f] = rest.variances.means(lane);
      // The constants for detrended data are those of Bai and Ng (2010), model C.
      const double bias = trending() ? -s / 2 : (w - s) / 2, b = lane(pooled.lagged_ss);
      const double g = (lane(pooled.cross) - n * t * bias) / b;
      Outcome outcome = rest.outcome(lane,
                                     {g * std::sqrt((trending() ? 4 : 1) * b * w / f),
                                      g * t * w * std::sqrt(n / ((trending() ? 3.75 : 2) * f))},
                                     context.detailed);
      if (!context.detailed) return outcome;
      outcome.details.emplace(outcome.details.begin(), "rho", 1 + g);
      if (lane(sizes[0]) > 8 * lane(sizes[1])) {
        outcome.notes.emplace_back(
            "The series lie far from zero and this test removes no intercept, so it has little "
            "power here.",
            Cause::far_from_zero);
      }
      return outcome;
    });
  }

 private:
  bool from_first_;
};

}  // namespace

StatisticPtr moon_perron(const Options& options, const Factors& factors, bool from_first) {
  return std::make_shared<MoonPerron>(options, factors, from_first);
}

}  // namespace panelroots
