// The fitted null: an average of short-run models with the null imposed, driven by the data's own
// residuals with one random sign a period. docs/pvalues.md states the model.
#pragma once

#include "null/signed_null.hpp"
#include "panelroots/null_fit.hpp"
#include "statistic/statistic.hpp"

namespace panelroots {

struct FittedNull {
  /// Draws with the common part redrawn, then draws with it held. There is one set if nothing is
  /// common, or if the test is about the units' own parts.
  std::vector<SignedNull> sets;
  NullFit description;
};

/// What the fit takes from a test. Tests that ask alike of one panel can share a fit.
struct NullRequest {
  NullModel model;
  Options terms;  ///< only its trends are read
  NullOptions options;
  bool trending = false;     ///< some unit has a linear trend
  bool keeps_lines = false;  ///< the statistic depends on the units' slopes, even beside a trend
  bool own_parts = false;    ///< the test removes what is common
  /// The test looks for bubbles. Its draws hold no outlier or common part, either of which may be
  /// one, and all of the mean changes, since even a slight drift passes for one.
  bool explosive = false;
  std::size_t demeaned = 0;  ///< so many variables are fitted without what all their units share
  double root = 1;           ///< below one, the draws of y are an alternative and not the null
};

FittedNull fit_null(const Sample& sample, const NullRequest& request, const Execution& execution);

}  // namespace panelroots
