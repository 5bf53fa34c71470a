#include "cointegration/system.hpp"

namespace panelroots {

CoveragePtr complete_coverage(const Sample& sample, bool screen) {
  if (sample.x.empty()) throw OptionError("x", "must hold at least one regressor");
  require_matching_units(sample);
  CoveragePtr coverage = sample.y.coverage;
  for (std::size_t v = 1; v < sample.size(); ++v) {
    if (screen) screen_units(sample.variable(v), static_cast<int>(v));
    coverage = intersection(coverage, *sample.variable(v).coverage);
  }
  return coverage;
}

void prepare_system(OwnedSample& owned, bool screen) {
  const Sample& sample = owned.sample();
  const std::string pattern = complete_coverage(sample, screen)->fingerprint();
  const auto alike = [&](const Variable& x) { return x.coverage->fingerprint() == pattern; };
  if (!alike(sample.y) ||
      !(sample.y.coverage->balanced() || std::all_of(sample.x.begin(), sample.x.end(), alike)))
    keep_complete_cases(owned);
}

UnitSystem::UnitSystem(const Sample& sample, Index unit, int deterministics)
    : terms(deterministics), y(series_of(sample.y, unit, terms > 0)), dy(differences(y)) {
  for (const Variable& variable : sample.x) {
    x.push_back(series_of(variable, unit, terms > 0));
    dx.push_back(differences(x.back()));
  }
}

Design UnitSystem::levels(bool from_second) const {
  Design design(periods(), terms);
  for (const Vector& series : x) design.add(series);
  if (from_second) design.require(dy);
  return design.add(y);
}

void UnitSystem::require_sound_levels(const LeastSquares& fit, Index coefficients) const {
  const Index position = fit.rank() - terms;
  if (position < regressors()) throw collinear_regressors(static_cast<int>(position) + 1);
  require_sound(fit, coefficients);
}

}  // namespace panelroots
