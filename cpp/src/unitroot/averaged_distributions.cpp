#include "unitroot/averaged_distributions.hpp"

#include <algorithm>
#include <cmath>

namespace panelroots {

namespace {

/// Between a row as it is printed and the form whose distribution is shipped.
struct AveragedForm {
  AveragedDistribution distribution;
  double units;

  double of(double value) const {
    const auto log = [](double x) { return std::log(std::max(x, 1e-300)); };
    if (distribution == AveragedDistribution::csb) return log(value);
    if (distribution == AveragedDistribution::cp) return -log(value / (2 * units));
    return distribution == AveragedDistribution::cz ? value / std::sqrt(units) : value;
  }

  double printed(double form) const {
    if (distribution == AveragedDistribution::csb) return std::exp(form);
    if (distribution == AveragedDistribution::cp) return 2 * units * std::exp(-form);
    return distribution == AveragedDistribution::cz ? form * std::sqrt(units) : form;
  }
};

}  // namespace

AveragedDistributions::AveragedDistributions(const std::vector<UnitFit>& fits,
                                             const Options& options, std::size_t regressors)
    : units_(static_cast<Index>(fits.size())) {
  std::array<double, kTrendKinds> weights{};
  for (Index i = 0; i < units_; ++i) {
    const UnitFit& fit = fits[i];
    const int entry = entry_of(options.trend_of(i));
    const double weight = 1.0 / fit.rows;
    AveragedDesign& sums = designs_[entry];
    weights[entry] += weight;
    sums.rows += 1;
    sums.degrees += weight * (fit.rows - fit.coefficients);
    sums.lags += weight * fit.lags;
    sums.odd_lags += weight * (fit.lags % 2);
  }
  for (int entry = 0; entry < kTrendKinds; ++entry) {
    if (weights[entry] == 0) continue;
    AveragedDesign& design = designs_[entry];
    design.units = static_cast<double>(units_);
    design.regressors = static_cast<double>(regressors);
    shares_[entry] = design.rows / design.units;
    for (double* sum : {&design.rows, &design.degrees, &design.lags, &design.odd_lags})
      *sum /= weights[entry];
  }
}

Distribution AveragedDistributions::of(AveragedDistribution distribution) const {
  const AveragedForm form{distribution, static_cast<double>(units_)};
  constexpr int kMiddle = QuantileCurve::kPoints / 2;
  std::array<double, QuantileCurve::kPoints> quantiles{};
  double widths = 0, squares = 0;
  for (int entry = 0; entry < kTrendKinds; ++entry) {
    if (shares_[entry] == 0) continue;
    const QuantileCurve own = averaged_curve(distribution, kTrends[entry], designs_[entry]);
    for (int k = 0; k < QuantileCurve::kPoints; ++k)
      quantiles[k] += shares_[entry] * form.printed(own.quantiles()[k]);
    const double width = std::abs(form.printed(own.quantiles()[kMiddle + 5]) -
                                  form.printed(own.quantiles()[kMiddle - 5]));
    widths += shares_[entry] * width;
    squares += shares_[entry] * width * width;
  }
  // It is variances that add up, where a mean of quantiles has the mean of the widths.
  const double median = form.of(quantiles[kMiddle]), stretch = std::sqrt(squares) / widths;
  for (double& quantile : quantiles) quantile = median + stretch * (form.of(quantile) - median);
  const QuantileCurve curve(quantiles);
  return {[=](double value) { return curve.pvalue(form.of(value)); },
          [=](double level) { return form.printed(curve.quantile(level)); }};
}

UnitDistributions AveragedDistributions::units(const Options& options) const {
  UnitDistributions distributions;
  std::array<int, kTrendKinds> curve_of_entry{};
  for (int entry = 0; entry < kTrendKinds; ++entry) {
    if (shares_[entry] == 0) continue;
    curve_of_entry[entry] = static_cast<int>(distributions.curves.size());
    distributions.curves.push_back(
        averaged_curve(AveragedDistribution::cadf, kTrends[entry], designs_[entry]));
  }
  for (Index i = 0; distributions.curves.size() > 1 && i < units_; ++i)
    distributions.curve_of_unit.push_back(curve_of_entry[entry_of(options.trend_of(i))]);
  return distributions;
}

}  // namespace panelroots
