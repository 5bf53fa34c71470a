#include "null/library.hpp"

#include <cmath>

namespace panelroots::fitted {

namespace {

using Eigen::ArrayXd;

std::vector<double> values_of(const Steps& steps) {
  std::vector<double> values;
  for (int k = 0; steps.from + k * steps.step < steps.to + 1e-9; ++k)
    values.push_back(steps.from + k * steps.step);
  return values;
}

/// Column j has the cosines of j times the tabulated frequencies.
const Eigen::ArrayXXd& harmonics() {
  static const auto* const table = new Eigen::ArrayXXd(
      product(Vector::LinSpaced(kPoints, 0, kPi),
              Vector::LinSpaced(kLongestRecursion + 1, 0, kLongestRecursion).transpose())
          .array()
          .cos());
  return *table;
}

/// |1 + a L + b L^2|^2
ArrayXd gain(double a, double b = 0) {
  return 1 + a * a + b * b + 2 * a * (1 + b) * harmonics().col(1) + 2 * b * harmonics().col(2);
}

/// By the trapezium rule.
double autocovariance(const ArrayXd& spectrum, Index lag) {
  const ArrayXd terms = spectrum * harmonics().col(lag);
  return (terms.sum() - (terms[0] + terms[kIntervals]) / 2) / kIntervals;
}

Library build_library() {
  Library built;
  std::vector<ArrayXd> spectra;
  const auto add = [&](Family family, ArrayXd spectrum) {
    built.families.push_back(family);
    spectra.push_back(std::move(spectrum));
  };
  add(kWhite, gain(0));
  for (double a : values_of(kOneCoefficient)) add(kAr1, 1 / gain(-a)), add(kMa1, gain(a));
  built.first_order = static_cast<Index>(spectra.size());
  for (double a : values_of(kTwoCoefficients)) {
    for (double b : values_of(kTwoCoefficients)) {
      add(kArma, gain(b) / gain(-a));
      if (std::abs(b) > kLargestSecondLag) continue;
      add(kAr2, 1 / gain(-a * (1 - b), -b));  // a and b are partial autocorrelations
      add(kMa2, gain(a * (1 + b), b));
    }
  }
  for (double a : values_of(kCycleRoots)) {
    for (double response : values_of(kCycleLongRunResponses))
      add(kWalkAndCycle, gain((1 - a) * response - 1) / gain(-a));
  }
  for (int lag : kSeasonalLags) {
    for (double a : values_of(kSeasonalFirstLag)) {
      for (double b : values_of(kSeasonalCoefficient))
        add(kSeasonal, 1 / (gain(-a) * (1 + b * b - 2 * b * harmonics().col(lag))));
    }
  }

  const Index models = static_cast<Index>(spectra.size());
  built.log_spectra.resize(kPoints, models), built.precisions.resize(kPoints, models);
  built.permanent_shares.resize(models);
  for (Index m = 0; m < models; ++m) {
    built.log_spectra.col(m) = spectra[m].log();
    built.precisions.col(m) = spectra[m].inverse();
    built.permanent_shares[m] = spectra[m][0] / autocovariance(spectra[m], 0);
  }
  return built;
}

}  // namespace

const Library& library() {
  // Never destroyed, since other threads may still be computing when the process exits.
  static const Library* const built = new Library(build_library());
  return *built;
}

Vector Library::log_priors(double permanent) const {
  const auto allowed = [&](Index m) { return permanent_shares[m] > permanent - 1e-9; };
  double members[kFamilies] = {}, logs[kFamilies];
  Vector priors(permanent_shares.size());
  for (Index m = 0; m < priors.size(); ++m) members[families[m]] += allowed(m);
  for (int f = 0; f < kFamilies; ++f) logs[f] = std::log(kFamilyPriors[f] / members[f]);
  for (Index m = 0; m < priors.size(); ++m) priors[m] = allowed(m) ? logs[families[m]] : -HUGE_VAL;
  return priors;
}

double permanent_share(const VectorRef& log_spectrum) {
  return std::exp(log_spectrum[0]) / autocovariance(log_spectrum.array().exp(), 0);
}

FirstOrder::FirstOrder(double autocorrelation, double permanent) {
  const double r = std::clamp(autocorrelation, (permanent - 1) / 2, kHighestAutocorrelation);
  if (r > 0) ar = r;
  if (r < 0) ma = 2 * r / (1 + std::sqrt(1 - 4 * r * r));
}

ArrayXd FirstOrder::spectrum(const ArrayXd& cosines) const {
  return (1 + ma * ma + 2 * ma * cosines) / (1 + ar * ar - 2 * ar * cosines);
}

std::vector<double> autoregression_of(const VectorRef& log_spectrum, Index order) {
  const ArrayXd spectrum = log_spectrum.array().exp();
  const auto extend = [](std::vector<double>& a, double partial) {
    const std::vector<double> shorter = a;
    for (std::size_t j = 0; j < a.size(); ++j) a[j] -= partial * shorter[a.size() - 1 - j];
    a.push_back(partial);
  };
  std::vector<double> exact, kept, covariances{autocovariance(spectrum, 0)};
  double variance = covariances[0];
  for (Index lag = 1; lag <= std::min(order, kLongestRecursion); ++lag) {
    double partial = covariances.emplace_back(autocovariance(spectrum, lag));
    for (Index j = 1; j < lag; ++j) partial -= exact[j - 1] * covariances[lag - j];
    partial /= variance;
    variance *= 1 - partial * partial;
    extend(exact, partial);
    extend(kept, partial - std::clamp(partial, -kNegligibleCorrelation, kNegligibleCorrelation));
  }
  while (!kept.empty() && kept.back() == 0) kept.pop_back();
  return kept;
}

}  // namespace panelroots::fitted
