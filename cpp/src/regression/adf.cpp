#include "regression/adf.hpp"

namespace panelroots {

LagPlan::LagPlan(const Coverage& coverage, const Options& options, bool level, int more,
                 int more_per_lag, bool lenient) {
  const bool fixed = options.lag_rule == LagRule::fixed;
  const bool alike = coverage.balanced() && options.trend.size() == 1 && options.lags.size() == 1;
  const int longest = coverage.longest();
  lags.resize(coverage.units());
  std::vector<Problem> problems;
  for (Index i = 0; i < coverage.units(); ++i) {
    if (alike && i > 0 && problems.empty()) {
      lags[i] = lags[0];
      if (!capped.empty()) capped.push_back(i);
      continue;
    }
    const int own = level ? options.terms_of(i) + 1 : std::max(0, options.terms_of(i) - 1);
    const auto coefficients = [&](Index p) { return own + more + (1 + more_per_lag) * p; };
    const auto feasible = [&](int p) {
      return coverage.count(i, p + 1) >= coefficients(p) + kFewestDegrees;
    };
    const int length = coverage.count(i);
    const int wanted = wanted_lags(options, i, options.selects_lags() ? length : longest);
    int& p = lags[i] = fixed ? wanted : std::min(wanted, length);
    while (!fixed && p > 0 && !feasible(p)) --p;
    if (p < wanted) capped.push_back(i);
    if (feasible(p)) continue;
    problems.push_back(too_short(coverage.count(i, p + 1), coefficients(p)).of(i));
    p = -1;
  }
  if (!problems.empty() && !lenient) throw DataError(std::move(problems));
}

Matrix autoregression_of_changes(const Variable& y, const Options& options,
                                 const Execution& execution) {
  const LagPlan plan(*y.coverage, options, false, 0, 0, true);
  const int most = *std::max_element(plan.lags.begin(), plan.lags.end());
  Matrix coefficients = Matrix::Zero(std::max(most, 0), y.units());
  Sample sample;
  sample.y = y;
  DataPanel<double>(sample, execution).for_each_unit([&](Unit<double>& unit) {
    const Index i = unit.index;
    if (plan.lags[i] < 0) return;
    Adf adf(unit.series(0), std::max(0, options.terms_of(i) - 1), plan.lags[i]);
    try {
      const Fit fit = adf.estimate(adf.complete().choose(options), true);
      std::copy_n(fit.coefficients + adf.base(), plan.lags[i], coefficients.col(i).data());
    } catch (const UnitFault&) {  // its column stays zero
    }
  });
  return coefficients;
}

Options without_trend(Options options) {
  options.trend = {Trend::none};
  return options;
}

Options with_lags(Options options, std::vector<int> lags) {
  options.lag_rule = LagRule::fixed;
  options.lags = std::move(lags);
  return options;
}

}  // namespace panelroots
