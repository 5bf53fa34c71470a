#include "inference/null_choice.hpp"

#include "inference/cache.hpp"
#include "simulation/fitted_null.hpp"
#include "simulation/profile.hpp"
#include "simulation/random_part.hpp"
#include "simulation/sampler.hpp"

namespace panelroots {

namespace {

/// Fits once for all the tests that ask the same of one panel.
std::shared_ptr<const FittedNull> shared_fit(const Sample& sample, const NullRequest& request,
                                             const Execution& execution) {
  const std::size_t cells = sample.y.periods() * sample.y.units() * sample.size();
  auto key = 4 * sizeof(double) * cells <= kCacheCapacity ? request.key(sample) : std::nullopt;
  if (const auto stored = key ? find_cached(*key) : nullptr)
    return std::static_pointer_cast<const FittedNull>(stored);
  auto fit = std::make_shared<const FittedNull>(fit_null(sample, request, execution));
  if (key) store_cached(std::move(*key), fit, fit->bytes());
  return fit;
}

}  // namespace

NullModel plain_null(const Statistic& statistic, const Sample& sample, const Outcome& observed) {
  using Kind = NullModel::Kind;
  NullModel model = statistic.null_model(observed);
  if (model.kind == Kind::own_past) {
    const int terms = std::max(1, statistic.options().terms_of(0));
    model.kind = looks_integrated(sample.y.values, terms) ? Kind::unit_root : Kind::stationary;
    model.independent_units = true;  // or a resampled period would carry the causes along
    model.drifts = model.kind == Kind::unit_root;
  }
  model.profiles = unit_profiles(statistic, sample, model);
  return model;
}

std::shared_ptr<const NullSource> choose_source(const Statistic& statistic, const Sample& sample,
                                                const Inference& inference,
                                                const Execution& execution, TestResult& result) {
  const bool simulated = result.method == Method::simulated;
  if (!simulated) {
    const bool named = inference.resampling != Resampling::automatic;
    result.resampling = named ? inference.resampling : Resampling::fitted;
  }
  if (result.resampling == Resampling::fitted) {
    const NullModel model = statistic.null_model(result.outcome);
    const auto fit = shared_fit(sample, {statistic, sample, model}, execution);
    result.null_fit = fit->description;
    return fit;
  }
  const NullModel model = plain_null(statistic, sample, result.outcome);
  note_profiles(model.profiles, result.outcome.notes);
  if (simulated) return std::make_shared<GaussianSampler>(sample, model);
  const auto bootstrap = std::make_shared<BootstrapSampler>(
      sample, statistic.options(), model, result.resampling, inference.block_length, execution);
  result.block_length = bootstrap->block_length();
  return bootstrap;
}

}  // namespace panelroots
