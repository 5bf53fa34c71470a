#include "inference/null_choice.hpp"

#include <algorithm>
#include <cmath>

#include "inference/cache.hpp"
#include "inference/packs.hpp"
#include "null/bootstrap.hpp"
#include "null/fitted_null.hpp"
#include "panel/key.hpp"
#include "processes/gaussian.hpp"
#include "processes/nuisance.hpp"
#include "regression/series.hpp"
#include "statistic/explosive.hpp"

namespace panelroots {

namespace {

NullRequest request_of(const Statistic& statistic, const Sample& sample, const Outcome& observed,
                       const NullOptions& options) {
  NullRequest request{statistic.null_model(observed), {}, options};
  NullModel& model = request.model;
  const std::vector<Trend>& trends = request.terms.trend = statistic.options().trend;
  const auto linear = std::count(trends.begin(), trends.end(), Trend::linear);
  request.trending = linear > 0;
  request.own_parts = model.averages_x || model.factors > 0;
  request.explosive = as_explosive(statistic) != nullptr;
  model.drifts =
      model.drifts || model.averages_x || statistic.traits().regresses_levels || request.explosive;
  // A cross-section mean jumps when a unit joins or leaves.
  const bool demeans = statistic.options().demean;
  bool ragged = false;
  for (std::size_t v = 0; v < sample.size(); ++v)
    ragged = ragged || !sample.variable(v).coverage->balanced();
  request.keeps_lines = statistic.traits().sees_lines ||
                        (ragged && (request.own_parts || demeans)) ||
                        (model.drifts && linear > 0 && linear < static_cast<Index>(trends.size()));
  // Units may be stationary around a common walk, which must then not decide their null.
  if (demeans && !model.integrates(0) && model.kind != NullModel::Kind::own_past)
    request.demeaned = statistic.traits().demeans_x ? sample.size() : 1;
  return request;
}

void append_values(std::string& key, const PanelView& values) {
  const bool by_rows = values.unit_stride == 1 && values.period_stride == values.units;
  key += make_key(values.periods, values.units, by_rows);
  if (by_rows || (values.period_stride == 1 && values.unit_stride == values.periods)) {
    key.append(reinterpret_cast<const char*>(values.data),
               values.periods * values.units * sizeof(double));
    return;
  }
  for (Index i = 0; i < values.units; ++i) {
    for (Index t = 0; t < values.periods; ++t) append_key(key, values(t, i));
  }
}

/// Equal for equal fits; none if the model has a function of its own, or the fit is too large to
/// keep.
std::optional<std::string> key_of_fit(const Sample& sample, const NullRequest& request) {
  const NullModel& model = request.model;
  constexpr Index kValuesForUnit = 16;  // its coefficients, loadings and links, at most
  const std::size_t cells =
      (sample.y.periods() + kValuesForUnit) * sample.y.units() * sample.size();
  if (model.fitted_terms || 4 * sizeof(double) * cells > kCacheCapacity) return std::nullopt;
  std::string key =
      make_key(std::string("fitted null"), model.kind, model.independent_units,
               model.baseline.values, model.searched_terms, model.drifts && !request.trending,
               model.averages_x, request.terms.trend, request.options.permanent,
               request.options.max_root.value_or(1), request.options.seasons, request.keeps_lines,
               request.own_parts, request.demeaned, request.explosive);
  for (std::size_t v = 0; v < sample.size(); ++v) append_values(key, sample.variable(v).values);
  return key;
}

/// A fitted null whose sets can be released one by one.
using SharedFit = std::pair<Sources, NullFit>;

/// Fits once for all the tests that ask the same of one panel.
SharedFit shared_fit(const Sample& sample, const NullRequest& request, const Execution& execution) {
  auto key = key_of_fit(sample, request);
  if (const auto stored = key ? find_cached(*key) : nullptr)
    return *std::static_pointer_cast<const SharedFit>(stored);
  FittedNull fit = fit_null(sample, request, execution);
  SharedFit shared{{}, std::move(fit.description)};
  std::size_t bytes = 0;
  for (SignedNull& set : fit.sets) {
    bytes += bytes_of(set);
    shared.first.push_back(std::make_shared<SignedNull>(std::move(set)));
  }
  if (key) store_cached(std::move(*key), std::make_shared<SharedFit>(shared), bytes);
  return shared;
}

/// Whether the units, less `terms` deterministics, are as persistent as random walks. The Gaussian
/// null and the named bootstraps must be told; the fitted null keeps the root that it finds.
bool looks_integrated(const Variable& levels, int terms) {
  double roots = 0, units = 0, count = 0;
  for (Index i = 0; i < levels.units(); ++i) {
    const Vector e = detrended(series_of(levels, i), terms);
    double along = 0, spread = 0;
    for (Index t = 1; t < e.size(); ++t) {
      if (!std::isnan(e[t - 1] * e[t]))
        along += e[t - 1] * e[t], spread += e[t - 1] * e[t - 1], ++count;
    }
    if (spread > 0) roots += along / spread, ++units;
  }
  units = std::max(units, 1.0);
  const double bias = terms > 1 ? 10.2 : 5.4;  // of a walk's root, times its length
  return roots / units > 1 - (bias + 1.5 + 8 / std::sqrt(levels.units())) /
                                 (std::max(count / units, 1.0) + bias / 2);
}

}  // namespace

NullModel plain_null(const Statistic& statistic, const Sample& sample, const Outcome& observed) {
  using Kind = NullModel::Kind;
  NullModel model = statistic.null_model(observed);
  if (model.kind == Kind::own_past) {
    const int terms = std::max(1, statistic.options().terms_of(0));
    model.kind = looks_integrated(sample.y, terms) ? Kind::unit_root : Kind::stationary;
    model.independent_units = true;  // or a resampled period would carry the causes along
    model.drifts = model.kind == Kind::unit_root;
  }
  if (model.kind == Kind::regression) {
    const int terms = std::max(1, statistic.options().terms_of(0));
    const auto walks = [&](const Variable& x) { return looks_integrated(x, terms); };
    model.kind = std::any_of(sample.x.begin(), sample.x.end(), walks) ? Kind::cointegrated
                                                                      : Kind::stationary;
  }
  model.nuisance = nuisance_parameters(statistic, sample, model);
  return model;
}

Sources choose_sources(const Statistic& statistic, const Sample& sample, const Inference& inference,
                       const Execution& execution, Outcome& observed, TestResult& result) {
  const bool simulated = result.method == Method::simulated;
  if (!simulated) {
    const bool named = inference.resampling != Resampling::automatic;
    result.resampling = named ? inference.resampling : Resampling::fitted;
  }
  if (result.resampling == Resampling::fitted) {
    const NullRequest request = request_of(statistic, sample, observed, inference.null);
    const auto [sets, description] = shared_fit(sample, request, execution);
    result.null_fit = description;
    return sets;
  }
  const NullModel model = plain_null(statistic, sample, observed);
  note_nuisance(model.nuisance, observed.notes);
  if (simulated) return {std::make_shared<GaussianSampler>(sample, model)};
  const auto bootstrap = std::make_shared<BootstrapSampler>(
      sample, statistic.options(), model, result.resampling, inference.block_length, execution);
  result.block_length = bootstrap->block_length();
  return {bootstrap};
}

}  // namespace panelroots
