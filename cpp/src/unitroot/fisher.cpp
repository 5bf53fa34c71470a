// Combinations of the units' p-values: Maddala and Wu (1999), Choi (2001), Hartung (1999) and
// Simes (1986).
#include <algorithm>

#include "distributions/mackinnon.hpp"
#include "panel/key.hpp"
#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"
#include "unitroot/each_unit.hpp"
#include "unitroot/hartung.hpp"

namespace panelroots {

namespace {

/// Stata gives a p-value of 1 to a t-ratio above this, by trend, and none below the rounding of 1.
constexpr double kStataHighest[] = {HUGE_VAL, 2.74, 0.70};

double simes(std::vector<double> pvalues) {
  std::sort(pvalues.begin(), pvalues.end());
  double smallest = 1;
  for (std::size_t k = 0; k < pvalues.size(); ++k) {
    smallest = std::min(smallest, pvalues[k] * pvalues.size() / (k + 1));
  }
  return smallest;
}

class Fisher final : public Formula<Fisher> {
 public:
  Fisher(const Options& options, UnitTest test, Combination headline)
      : Formula(options, describe(test, headline)), test_(test) {}

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const UnitTests<Real> tests(panel, options(), test_, context.detailed);
    finish_lanes(panel, context, [&, curves = UnitCurves(options(), test_)](Lane lane) mutable {
      if (context.units_only) return tests.probits(lane);
      Outcome outcome;
      if (context.detailed) tests.report(outcome, lane);
      finish(outcome, tests.fits[lane], curves, context.detailed);
      return outcome;
    });
  }

  std::vector<double> combine(const double* sums, Index units) const override {
    const double n = static_cast<double>(units), chi_square = -2 * sums[kLog];
    constexpr double kPiSquared = 9.86960440108935861883;
    const double m = sums[kBelowOne];
    const double degrees = 5 * m + (as_stata() ? 3 : 4);  // its output shows 3, where Choi has 4
    return {sums[kProbit] / std::sqrt(m),
            chi_square,
            (chi_square - 2 * n) / (2 * std::sqrt(n)),
            sums[kLogit] * std::sqrt(3 * degrees / (kPiSquared * m * (5 * m + 2))),
            hartung(sums[kProbit], m, m, probit_variance(sums), std::lround(m), 0.2),
            0.0};
  }

  Distribution distribution(std::size_t row, const Outcome& observed) const override {
    const double n = static_cast<double>(observed.terms.rows);
    switch (static_cast<Combination>(row)) {
      case Combination::fisher:
        return chi_square_distribution(2 * n);
      case Combination::logit:
        return student_distribution(
            5 * sum_terms(observed.terms, 0, observed.terms.rows)[kBelowOne] + 4);
      case Combination::simes:
        return uniform_distribution();
      default:
        return Statistic::distribution(row, observed);
    }
  }

 private:
  /// Stata leaves a unit whose p-value is 1 out of the probits and the logits.
  enum { kProbit, kSquare, kLog, kLogit, kBelowOne, kTerms };

  bool as_stata() const { return options().compat == Compat::stata; }

  void finish(Outcome& outcome, const std::vector<UnitFit>& fits, UnitCurves& curves,
              bool detailed) const {
    const Index units = static_cast<Index>(fits.size());
    outcome.unit_values = statistics_of(fits);
    outcome.terms = Grid(units, kTerms);
    std::vector<double> pvalues(units);
    const bool mackinnon =
        as_stata() && (test_ == UnitTest::adf || test_ == UnitTest::phillips_perron);
    const double least = mackinnon ? normal_quantile(std::numeric_limits<double>::epsilon()) : 0;
    for (Index i = 0; i < units; ++i) {
      const double t = fits[i].statistic;
      const double z = mackinnon ? std::max(mackinnon_probit(t, options().trend_of(i)), least)
                                 : curves.of(i, fits[i].rows).probit(t);
      pvalues[i] = 1;
      if (mackinnon && t > kStataHighest[entry_of(options().trend_of(i))]) continue;
      const double tail = normal_cdf(-std::abs(z));
      const double small = tail > 1e-250 ? std::log(tail) : normal_log_cdf(-std::abs(z));
      const double large = std::log1p(-tail);
      double* terms = outcome.terms.row(i);
      terms[kBelowOne] = 1;
      terms[kProbit] = z;
      terms[kSquare] = z * z;
      terms[kLog] = z < 0 ? small : large;
      terms[kLogit] = z < 0 ? small - large : large - small;
      pvalues[i] = z < 0 ? std::max(tail, 1e-300) : 1 - tail;
    }
    const std::vector<double> sums = sum_terms(outcome.terms, 0, units);
    outcome.values = combine(sums.data(), units);
    outcome.values.back() = simes(pvalues);
    if (!detailed) return;
    for (auto& [name, column] : outcome.units) {
      if (mackinnon && name == "pvalue") column = pvalues;
    }
    outcome.details = {
        {"probit_correlation", hartung_correlation(probit_variance(sums.data()), units)}};
  }

  static double probit_variance(const double* sums) {
    return (sums[kSquare] - sums[kProbit] * sums[kProbit] / sums[kBelowOne]) /
           (sums[kBelowOne] - 1);
  }

  static Traits describe(UnitTest test, Combination headline) {
    Traits traits{make_key(std::string("fisher"), test),
                  {{"normal"},
                   {"fisher", Tail::upper},
                   {"pm", Tail::upper},
                   {"logit"},
                   {"hartung"},
                   {"simes", Tail::lower, false}},
                  static_cast<std::size_t>(headline)};
    traits.additive = true;
    traits.calibration = Traits::Calibration::probits;
    traits.balanced_only = test == UnitTest::bridge;
    traits.cost = test == UnitTest::adf ? 1.3 : 3;
    return traits;
  }

  UnitTest test_;
};

}  // namespace

StatisticPtr fisher(const Options& options, UnitTest test, Combination headline) {
  return std::make_shared<Fisher>(options, test, headline);
}

}  // namespace panelroots
