#include "inference/unit_distributions.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "statistic/distributions.hpp"
#include "statistic/pooling.hpp"
#include "statistic/shrinkage.hpp"

namespace panelroots {

namespace {

/// The estimates, drawn towards their mean as far as their noise warrants.
Vector shrunk_estimates(const Vector& estimates, const Vector& variances) {
  const Shrunk shrunk(estimates, variances);
  return shrunk.mean + shrunk.deviations.array();
}

UnitPvalues unpooled_pvalues(const UnitDraws& draws, const std::vector<double>& observed,
                             Tail tail) {
  UnitPvalues found;
  std::vector<double> own(draws.cols());
  for (Index i = 0; i < draws.rows(); ++i) {
    for (Index r = 0; r < draws.cols(); ++r) own[r] = draws(i, r);
    std::sort(own.begin(), own.end());
    const Distribution distribution = empirical_distribution(own.data(), draws.cols(), tail);
    found.pvalues.push_back(distribution.pvalue(observed[i]));
    found.critical_values.push_back(distribution.critical_value(0.05));
  }
  return found;
}

}  // namespace

UnitPvalues pvalues_of_units(const UnitDraws& draws, const std::vector<double>& observed, Tail tail,
                             const Execution& execution) {
  const Index units = draws.rows();
  if (units * draws.cols() < 1000) return unpooled_pvalues(draws, observed, tail);
  const double reps = static_cast<double>(draws.cols());
  Vector centres = Vector::Zero(units), variances = centres;
  for (Index r = 0; r < draws.cols(); ++r) centres += draws.col(r).cast<double>() / reps;
  for (Index r = 0; r < draws.cols(); ++r)
    variances += (draws.col(r).cast<double>() - centres).cwiseAbs2() / (reps - 1);
  // A unit whose changes are all held differs from its draws by rounding alone.
  variances = variances.array().max(1e-6 * centres.array().square() + 1e-20);
  centres = shrunk_estimates(centres, variances / reps);
  const Vector spreads =
      shrunk_estimates(variances.array().log() / 2, Vector::Constant(units, 0.6 / reps))
          .array()
          .exp();

  // Ten draws beyond a level of 0.05 / N, where the curve's straight tail takes over.
  const Index wanted = std::clamp<Index>(400 * units, 4000, 100'000);
  const Index rows = std::min(draws.cols(), 1 + wanted / units);
  std::vector<double> standard(rows * units);
  for (Index r = 0; r < rows; ++r) {
    for (Index i = 0; i < units; ++i)
      standard[r * units + i] = (draws(i, r) - centres[i]) / spreads[i];
  }
  const QuantileCurve curve = QuantileCurve::from_draws(std::move(standard));
  const double sign = tail == Tail::lower ? 1 : -1,
               critical = curve.quantile(tail == Tail::lower ? 0.05 : 0.95);
  UnitPvalues found{std::vector<double>(units), std::vector<double>(units)};
  parallel_for(units, 1024, execution, [&](Index first, Index last, int) {
    for (Index i = first; i < last; ++i) {
      found.pvalues[i] =
          probability_of(sign * curve.probit((observed[i] - centres[i]) / spreads[i]));
      found.critical_values[i] = centres[i] + spreads[i] * critical;
    }
  });
  return found;
}

UnitPvalues pvalues_of_units(const UnitDistributions& distributions,
                             const std::vector<double>& observed, Tail tail) {
  const double sign = tail == Tail::lower ? 1 : -1;
  UnitPvalues found;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    const QuantileCurve& curve = distributions.of(i);
    found.pvalues.push_back(probability_of(sign * curve.probit(observed[i])));
    found.critical_values.push_back(curve.quantile(tail == Tail::lower ? 0.05 : 0.95));
  }
  return found;
}

TrendGroups::TrendGroups(const Options& options, Index units) {
  std::map<int, int> group_of_terms;
  for (Index i = 0; i < units; ++i) {
    const auto [entry, added] = group_of_terms.try_emplace(options.terms_of(i), sizes_.size());
    if (added) sizes_.push_back(0);
    ++sizes_[entry->second];
    group_of_unit_.push_back(entry->second);
  }
}

Index TrendGroups::smallest() const { return *std::min_element(sizes_.begin(), sizes_.end()); }

UnitDistributions TrendGroups::distributions(const Grid& draws, bool wanted) const {
  UnitDistributions found;
  for (Index group = 0; group < count(); ++group) {
    std::vector<double> own;
    own.reserve(draws.rows * sizes_[group]);
    for (Index r = 0; r < draws.rows; ++r) {
      for (Index i = 0; i < draws.cols; ++i) {
        if (group_of_unit_[i] == group) own.push_back(draws(r, i));
      }
    }
    found.curves.push_back(QuantileCurve::from_draws(std::move(own)));
  }
  if (count() > 1) found.curve_of_unit = group_of_unit_;
  if (!wanted) return found;
  double variance = 0;  // of the inverse normal statistic, which is 1 for independent units
  for (Index r = 0; r < draws.rows; ++r) {
    double sum = 0;
    for (Index i = 0; i < draws.cols; ++i) sum += found.of(i).probit(draws(r, i));
    variance += sum * sum / draws.cols / draws.rows;
  }
  if (variance >= 1 + 2.5 * std::sqrt(2.0 / draws.rows))
    found.correlation = (variance - 1) / (draws.cols - 1);
  return found;
}

}  // namespace panelroots
