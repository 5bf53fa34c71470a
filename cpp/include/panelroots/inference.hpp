// Running a test: any statistic to a p-value, by formula, simulation or bootstrap.
#pragma once

#include <array>
#include <cstdint>

#include "panelroots/execution.hpp"
#include "panelroots/null_fit.hpp"
#include "panelroots/statistic.hpp"

namespace panelroots {

constexpr Index kMinReps = 19;
constexpr Index kMaxReps = 10'000'000;
constexpr std::array<double, 3> kLevels{0.01, 0.05, 0.10};

struct Inference {
  Method method = Method::automatic;
  Index reps = 0;  ///< 0: from 99 to 9,999, by cost and by how much the verdict is in doubt
  std::uint64_t seed = 0;
  int threads = 0;  ///< 0: available_threads()
  Resampling resampling = Resampling::automatic;
  int block_length = 0;  ///< 0: floor(1.75 T^(1/3))
  Progress progress;
  NullOptions null;
};

struct TestResult {
  Findings outcome;
  std::vector<Row> rows;  ///< those that have a value, in the order of `outcome.values`
  std::size_t headline = 0;
  Method method = Method::none;
  Resampling resampling = Resampling::automatic;
  int block_length = 0;
  Index reps = 0;
  Index pool = 0;  ///< simulated panels behind pooled replications, or 0
  bool stopped_early = false;
  std::vector<double> pvalues;          ///< one a row; empty for Method::none
  std::vector<double> critical_values;  ///< of the headline, at kLevels; NaN where too few draws
  Grid null_curve;          ///< rows of (headline value, its p-value) across the null distribution
  double pvalue_error = 0;  ///< the Monte Carlo standard error of the headline's p-value
  NullFit null_fit;
  /// Of the headline under the fitted null, with the common part held.
  std::optional<double> pvalue_held;
  /// What Method::asymptotic gives the headline, where the test has a formula.
  std::optional<double> pvalue_textbook;
  /// Where that and the fitted null's p-value lie on different sides of 5%, what explains it.
  std::optional<Feature> disagreement;

  double statistic() const { return outcome.values.at(headline); }
  double pvalue() const { return pvalues.at(headline); }
};

/// Checks the data, computes the statistic and gets its p-values. Thread-safe.
TestResult run_test(const Statistic& statistic, const Sample& sample,
                    const Inference& inference = {});

/// Ways to test many units at once. Benjamini and Hochberg's (1995) holds the expected share of
/// false rejections to the level, and Hommel's (1988) the chance of any. `sequential` (Chortareas
/// and Kapetanios 2009) is for a panel that was rejected: it removes the unit with the smallest
/// p-value, and goes on while Fisher's combination of the others rejects.
enum class MultipleTesting { benjamini_hochberg, hommel, sequential };

/// The positions of the rejected `pvalues`, the smallest first. NaN counts as one.
std::vector<Index> rejected_units(const std::vector<double>& pvalues, double level,
                                  MultipleTesting procedure);

/// The standard error of a proportion among `count` independent draws.
double proportion_error(double proportion, Index count);

/// The units' statistics on `panels` panels of Gaussian random walks that have the shape and the
/// gaps of `design`, a row a panel. The shipped tables are made from these.
Grid null_unit_statistics(const Statistic& statistic, const Sample& design, Index panels,
                          std::uint64_t seed, int threads = 0);

/// Simulated distributions and fitted nulls are kept, least recently used first out, up to 64 MB.
std::size_t cache_bytes();
void clear_cache();

}  // namespace panelroots
