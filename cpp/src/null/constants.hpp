// Every constant of the fitted null. docs/pvalues.md states the model in which they stand.
#pragma once

#include <algorithm>

#include "panelroots/panel.hpp"

namespace panelroots::fitted {

/// Evidence counts by degrees: not at all up to `from`, and fully from `to` on.
struct Ramp {
  double from, to;
  double operator()(double evidence) const {
    return evidence > from ? std::min((evidence - from) / (to - from), 1.0) : 0.0;
  }
};

/// The values from + k step that do not pass `to`.
struct Steps {
  double from, to, step;
};

// The library of short-run models.

enum Family { kWhite, kAr1, kMa1, kAr2, kMa2, kArma, kWalkAndCycle, kSeasonal, kFamilies };
constexpr const char* kFamilyNames[kFamilies] = {"uncorrelated",   "AR(1)",      "MA(1)",
                                                 "AR(2)",          "MA(2)",      "ARMA(1, 1)",
                                                 "walk and cycle", "seasonal AR"};
/// The weight of "walk and cycle" trades size on such data for power against slow reversion.
constexpr double kFamilyPriors[kFamilies] = {0.4, 0.15, 0.15, 0.05, 0.08, 0.07, 0.05, 0.05};
constexpr Steps kOneCoefficient{-0.95, 0.95, 0.025}, kTwoCoefficients{-0.8, 0.9, 0.075};
constexpr double kLargestSecondLag = 0.6;
constexpr Steps kCycleRoots{0.4, 0.85, 0.05}, kCycleLongRunResponses{0.2, 0.7, 0.05};
constexpr int kSeasonalLags[] = {4, 12};
constexpr Steps kSeasonalFirstLag{-0.45, 0.6, 0.15}, kSeasonalCoefficient{-0.4, 0.8, 0.1};

/// Spectra are tabulated at the ends of this many equal intervals from 0 to pi.
constexpr int kIntervals = 128;
/// A drift is measured at low frequencies, so in its estimate spectra are interpolated between so
/// many of the longest unit's frequencies, which are spaced geometrically.
constexpr int kKnots = 14;

// The roots: one, and others whose distances from one fall in geometric steps from 1 to
// kNearestRoot / n.

constexpr int kRoots = 16;
constexpr double kNearestRoot = 1.5;
constexpr double kUnitRootPrior = 0.5;

// The likelihood.

/// Volatility is smoothed over a twelfth of the sample, and over at least so many values.
constexpr double kVolatilitySpan = 1.0 / 12, kVolatilityValues = 30;
/// Passes that only set the units' scales. With regressors they also re-estimate their slopes.
constexpr int kScalingPasses = 1, kRegressionPasses = 3;
constexpr double kHighestAutocorrelation = 0.9, kLowestRoot = -0.8;
/// The sampling variance of a first autocorrelation near one, times the squared length.
constexpr double kNoiseNearUnitRoot = 10;

// What is held.

constexpr Index kMostComponents = 5;
/// Components and outliers are found by turns, until the squares of the data move by this share.
constexpr int kComponentPasses = 3;
constexpr double kSettled = 1e-3;
/// A component's variance over the largest that noise would give (Marchenko and Pastur 1967).
constexpr Ramp kComponentEvidence{1.05, 1.5};
/// In robust standard deviations.
constexpr Ramp kOutlierEvidence{4, 5};
/// That deviation is the larger of these multiples of the median and the mean absolute value.
constexpr double kDeviationPerMedian = 1.48, kDeviationPerMean = 0.7;
/// The part of an outlier that the change next to it reverses.
constexpr Ramp kReversalEvidence{0.4, 0.7};
/// The share of a unit's whole variance in its scale, which keeps one unit from being a component.
constexpr double kWholeVarianceShare = 0.1;
/// Means over the units of an F ratio or a squared t-ratio.
constexpr Ramp kSeasonEvidence{1, 2}, kDriftEvidence{3, 6}, kLinkEvidence{1.5, 3};

/// A break's likelihood ratio, over the largest that a search of noise typically finds.
constexpr Ramp kBreakEvidence{0.7, 1.3};
/// It finds so much more in a break of both level and slope, and in a walk's jump, for which
/// neighbouring dates are independent tries.
constexpr double kSlopePenalty = 1.5, kJumpPenalty = 1.5;

// The bound on a stationary root is 1 - kResolution (1 + k) / (T sqrt(independent units)), where
// the test fits k terms to each unit: 1 for an intercept, and 2 with a trend.

constexpr double kResolution = 10, kLeastMaxRoot = 0.5;

// Draws.

constexpr Index kLongestRecursion = 24, kPresample = 16;
/// Partial autocorrelations are moved this far towards zero, which keeps the recursion short.
constexpr double kNegligibleCorrelation = 0.001;

}  // namespace panelroots::fitted
