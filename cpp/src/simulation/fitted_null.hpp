// The fitted null: the dynamics of the user's panel, estimated with the null imposed, and driven by
// its own residuals with one random sign a period. The signs keep the residuals' volatility, tails,
// dependence and gaps. docs/pvalues.md has the recipe.
#pragma once

#include "panelroots/null_fit.hpp"
#include "panelroots/statistic.hpp"
#include "simulation/null_source.hpp"
#include "simulation/signed_null.hpp"

namespace panelroots {

struct FittedNull final : NullSource {
  SignedNull form;
  NullFit description;

  const Sample& design() const override { return form.design; }
  void draw(Random& random, OwnedSample& target) const override { form.draw(random, target); }
  const SignedNull* signed_form() const override { return &form; }
  std::size_t bytes() const;
};

/// What the fit takes from a test. Tests that ask alike of one panel can share a fit.
struct NullRequest {
  NullRequest(const Statistic& statistic, const Sample& sample, const NullModel& null_model);
  /// Equal for equal fits; none if the model has a function of its own.
  std::optional<std::string> key(const Sample& sample) const;

  const NullModel& model;
  Options options;    ///< only its trends are read
  bool trending;      ///< some unit has a linear trend
  bool keeps_lines;   ///< the law depends on the units' slopes, whether the test has a trend or not
  bool keeps_drifts;  ///< it does so where the test has no trend
  bool links;         ///< the test relates each unit's y to its x
  std::size_t demeaned = 0;  ///< so many variables are fitted without what all their units share
};

FittedNull fit_null(const Sample& sample, const NullRequest& request, const Execution& execution);

}  // namespace panelroots
