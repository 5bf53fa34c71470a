// The nuisance parameters that a simulated null must keep, because the statistic is not invariant
// to them: the units' scales, levels and drifts.
//
// A walk is given the unit's own first value and, for a drift, its last. Those are sufficient for
// the level and the drift, so the test is exact whatever they are. A null that keeps them cannot be
// shared with other panels through the cache, so they are kept only where a chi-square test finds a
// need.
#include "processes/nuisance.hpp"

#include <algorithm>
#include <cmath>

#include "null/levels.hpp"
#include "panel/prepare.hpp"
#include "regression/series.hpp"

namespace panelroots {

namespace {

/// An estimate for one unit, and its variance under the plain null.
struct Measure {
  double value;
  double variance;
};

/// Whether a conservative chi-square test rejects a common value or, with `against_zero`, zero.
bool significant(const std::vector<Measure>& measures, bool against_zero = false) {
  const double degrees = static_cast<double>(measures.size()) - !against_zero;
  if (degrees < 1) return false;
  double sum = 0, weights = 0, squares = 0;
  for (const Measure& m : measures) sum += m.value / m.variance, weights += 1 / m.variance;
  const double centre = against_zero ? 0 : sum / weights;
  for (const Measure& m : measures) squares += std::pow(m.value - centre, 2) / m.variance;
  return squares / degrees > 1.2 + (against_zero ? 3 : 5) * std::sqrt(2 / degrees);
}

/// The variances of the units' changes, and their pooled first autocorrelation.
struct Changes {
  Changes(const Variable& variable, bool demeaned) : variances(variable.units(), kMissing) {
    Vector common = Vector::Zero(variable.periods()), members = common;
    for (Index i = 0; demeaned && i < variable.units(); ++i) {
      const Vector d = detrended(differences(series_of(variable, i)), 1);
      common += d.array().isNaN().select(0.0, d);
      members += (!d.array().isNaN()).cast<double>().matrix();
    }
    common = common.cwiseQuotient(members.cwiseMax(1.0));
    double count = 0;
    for (Index i = 0; i < variable.units(); ++i) {
      const int steps = variable.coverage->count(i, 1);
      if (steps < 3) continue;
      const Vector d = zero_filled(detrended(differences(series_of(variable, i)) - common, 1));
      const double squares = sum_of_squares(d);
      if (!(squares > 0)) continue;
      variances[i] = squares / (steps - 1);
      pooled += variances[i];
      autocorrelation += dot(d.head(d.size() - 1), d.tail(d.size() - 1)) / squares;
      ++count;
    }
    pooled /= count;
    autocorrelation /= count;
    if (!demeaned || count < 3) return;
    pooled *= count / (count - 1);  // undoes what the period means took out and mixed in
    for (double& v : variances) v = std::max((v - pooled / count) * count / (count - 2), v / 10);
  }

  std::vector<double> variances;  ///< NaN for a unit that has none
  double pooled = 0;
  double autocorrelation = 0;
};

struct Needs {
  bool integrated;
  bool demeaned;
  bool scales;  ///< the statistic pools units without scaling each
  bool jumps;   ///< a cross-section mean jumps when a unit joins or leaves
  bool drifts;  ///< the regression has no trend to absorb them
};

NuisanceParameters nuisance_of(const Variable& variable, const Options& options, Needs needs) {
  if (!needs.scales && !needs.jumps && !needs.drifts) return {};
  const Changes changes(variable, needs.demeaned);
  if (!(changes.pooled > 0)) return {};
  const Index units = variable.units();
  const double variance = changes.pooled / (needs.integrated ? 1 : 2);
  const double root = std::clamp(changes.autocorrelation, 0.0, 0.9);
  const double persistence = (1 + root) / (1 - root);
  std::vector<Measure> log_variances, levels, slopes, drifts;
  NuisanceParameters kept{std::vector<double>(units, 1.0), std::vector<double>(units, kMissing),
                          std::vector<double>(units, kMissing)};
  std::vector<char> trending(units);
  double origin = kMissing;  // these statistics ignore a constant common to all
  for (Index i = 0; i < units; ++i) {
    if (std::isnan(changes.variances[i])) continue;
    const Run span = whole_span(*variable.coverage, i);
    const Index first = span.begin, last = span.end - 1;
    const double n = static_cast<double>(last - first);
    const bool own_trend = static_cast<Index>(options.trend.size()) == units;
    trending[i] = options.terms_of(own_trend ? i : 0) == 2;
    Vector line = series_of(variable, i);
    if (std::isnan(origin)) origin = line[first];
    line.array() -= origin;
    if (!needs.integrated) line -= detrended(line, 1 + trending[i]);
    kept.scales[i] = std::sqrt(changes.variances[i] / changes.pooled);
    const double level = kept.levels[i] = line[first] / std::sqrt(variance);
    const double slope = kept.slopes[i] = (line[last] - line[first]) / n / std::sqrt(variance);
    log_variances.push_back({2 * std::log(kept.scales[i]), 0.05 + 3 / n});
    levels.push_back({level, needs.integrated ? first + 1.0 : (1 + 3 * trending[i]) / n});
    if (trending[i]) slopes.push_back({slope, needs.integrated ? 1 / n : 12 / (n * n * n)});
    if (!trending[i]) drifts.push_back({slope / kept.scales[i], persistence / n});
  }
  const bool drifting = needs.drifts && significant(drifts, true);
  if (!drifting && !(needs.jumps && (significant(levels) || significant(slopes)))) {
    return needs.scales && significant(log_variances) ? NuisanceParameters{kept.scales}
                                                      : NuisanceParameters{};
  }
  for (Index i = 0; i < units; ++i) {
    if (drifting) kept.slopes[i] /= std::sqrt(persistence);
    if (!drifting && !trending[i]) kept.slopes[i] = kMissing;
    if (!needs.jumps) kept.levels[i] = kMissing;
  }
  return kept;
}

/// The scales of what the changes of x leave of y's. A regression of y on x pools only that.
NuisanceParameters net_scales(const Sample& sample, const Options& options) {
  OwnedSample owned(sample);
  for (std::size_t v = 0; options.demean && v < sample.size(); ++v)
    owned.replace(v, without_common_path(sample.variable(v).values));
  Grid net(sample.y.periods(), sample.y.units());
  for (Index i = 0; i < net.cols; ++i) {
    Vector y = series_of(owned.sample().y, i, true);
    std::vector<Vector> x, changes;
    for (const Variable& variable : owned.sample().x)
      changes.push_back(differences(x.emplace_back(series_of(variable, i, true))));
    changes.push_back(differences(y));
    Design design(net.rows, 1);
    for (const Vector& column : changes) design.add(column);
    if (design.feasible()) {
      const LeastSquares fit(design.build());
      const Vector slopes = fit.coefficients(fit.rank());
      for (Index c = 1; c < slopes.size(); ++c) y -= slopes[c] * x[c - 1];
    }
    for (Index t = 0; t < net.rows; ++t) net(t, i) = y[t];
  }
  return nuisance_of({net.view(), std::make_shared<Coverage>(net.view())}, options,
                     {true, options.demean, true, false, false});
}

}  // namespace

std::vector<NuisanceParameters> nuisance_parameters(const Statistic& statistic,
                                                    const Sample& sample, const NullModel& model) {
  using Kind = NullModel::Kind;
  const Traits& traits = statistic.traits();
  std::vector<NuisanceParameters> nuisance(sample.size());
  if (!model.mixing.values.empty()) return nuisance;
  for (std::size_t v = 0; v < sample.size(); ++v) {
    if (v == 0 && model.kind == Kind::cointegrated) continue;  // its own parts are not observed
    const Variable& variable = sample.variable(v);
    Needs needs{};
    needs.integrated = model.integrates(v);
    needs.demeaned = statistic.options().demean && (v == 0 || traits.demeans_x);
    needs.scales = needs.demeaned || traits.pools_scales || model.factors > 0;
    needs.jumps = (needs.demeaned || model.averages_x) && !variable.coverage->balanced();
    needs.drifts = (traits.regresses_levels || model.drifts) && !needs.demeaned;
    nuisance[v] = nuisance_of(variable, statistic.options(), needs);
    if (v == 0 && traits.regresses_levels && traits.pools_scales && nuisance[0].levels.empty())
      nuisance[0] = net_scales(sample, statistic.options());
  }
  return nuisance;
}

void note_nuisance(const std::vector<NuisanceParameters>& nuisance, std::vector<Note>& notes) {
  bool jumps = false, drifts = false;
  for (const NuisanceParameters& kept : nuisance) {
    const bool levels = std::any_of(kept.levels.begin(), kept.levels.end(),
                                    [](double level) { return !std::isnan(level); });
    jumps = jumps || levels;
    drifts = drifts || (!levels && !kept.slopes.empty());
  }
  if (jumps) {
    notes.push_back(
        "The units lie far apart, so their mean jumps when one joins or leaves. The p-value allows "
        "for that, but may be too large; a balanced block avoids it.");
  }
  if (drifts) {
    notes.push_back(
        "Some series drift. The p-value allows for that, but the statistics are standardised as "
        "if none did.");
  }
}

void impose(const NuisanceParameters& kept, const Coverage& coverage, bool integrated,
            Grid& values) {
  if (kept.scales.empty()) return;
  std::vector<double> shift(values.cols), slope(values.cols);
  for (std::size_t i = 0; i < kept.levels.size(); ++i) {
    if (coverage.count(i) == 0) continue;
    const Run span = whole_span(coverage, i);
    const Index first = span.begin, last = span.end - 1;
    const double weight = integrated ? kept.scales[i] : 0.0;
    const double start = weight * values(first, i), end = weight * values(last, i);
    if (!std::isnan(kept.slopes[i])) slope[i] = kept.slopes[i] - (end - start) / (last - first);
    if (!std::isnan(kept.levels[i])) shift[i] = kept.levels[i] - start - slope[i] * first;
  }
  for (Index t = 0; t < values.rows; ++t) {
    double* row = values.row(t);
    for (Index i = 0; i < values.cols; ++i)
      row[i] = kept.scales[i] * row[i] + shift[i] + slope[i] * t;
  }
}

}  // namespace panelroots
