// The seam of the library: a Statistic maps a sample to numbers, and knows nothing of p-values
// beyond naming its null. The inference engine does the rest for any Statistic.
#pragma once

#include <any>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "panelroots/distributions.hpp"
#include "panelroots/statistic.hpp"
#include "runtime/execution.hpp"

namespace panelroots {

struct Outcome {
  std::vector<double> values;  ///< one a row, in the order of Traits::rows
  std::vector<double> pivots;  ///< if not empty, compared with the null in place of `values`
  std::vector<double> unit_statistics;
  Grid terms;  ///< additive statistics: a row a unit

  // Filled when Context::detailed is set.
  Named<std::vector<double>> units;
  Named<double> details;
  Named<Grid> tables;
  std::vector<Note> notes;
  std::vector<Index> capped;  ///< units whose largest lag was cut to what they allow

  /// Each unit's statistic as its column prints it, in replications too, so that a bootstrap can
  /// give it a p-value. Leave it empty where `unit_statistics` holds just that.
  std::vector<double> unit_values;

  /// What `evaluate` leaves for the statistic's other methods, in a type of its own choice. The
  /// named entries above are only for display.
  std::any state;
};

/// Outcome::state; throws std::bad_any_cast unless `evaluate` left a State there.
template <class State>
const State& state_of(const Outcome& outcome) {
  return std::any_cast<const State&>(outcome.state);
}

struct Context {
  Execution execution;
  bool detailed = false;              ///< the user's data, not a replication
  bool units_only = false;            ///< only Outcome::unit_statistics will be read
  const Outcome* observed = nullptr;  ///< in a replication, the outcome on the user's data
};

/// The scales, levels and drifts that a null keeps of one variable's units, measured in the
/// standard deviation of a typical innovation. What is empty or NaN is not kept.
struct NuisanceParameters {
  std::vector<double> scales;
  std::vector<double> levels;  ///< at the unit's first observation
  std::vector<double> slopes;
};

/// What the data look like under the null; drives both simulation and bootstrap.
struct NullModel {
  enum class Kind {
    unit_root,     ///< y and every x are random walks
    covariates,    ///< y is a random walk, x is stationary
    stationary,    ///< y is stationary
    cointegrated,  ///< x are random walks, y is stationary around a combination of them
    own_past,      ///< each series, a walk or stationary, is foretold by its own past alone
    regression,    ///< y is a combination of x plus errors, and each keeps the root that it has
  };
  Kind kind = Kind::unit_root;
  bool independent_units = false;  ///< the null itself, so the bootstrap resamples units apart
  double covariate_share = 0;      ///< of the variance of dy that the first x explains
  int factors = 0;                 ///< common random walks in y
  Grid mixing;                     ///< if not empty, innovations are mixing * (standard normals)
  Grid autoregression;             ///< if not empty, a row a lag: the AR coefficients of dy
  std::vector<NuisanceParameters> nuisance;  ///< if not empty, one a variable; set by the engine
  bool averages_x = false;  ///< only cross-section means of x matter, so one series can stand in

  /// For the named bootstraps of a stationary y: what is left of it after the test's own
  /// regression, broken trends and all. If unset, y less its deterministics and its fit on x.
  std::function<Grid(const Sample&)> stationary_part;
  /// If not empty, a part of y that the fitted null leaves out of its fit, and puts in every draw.
  Grid baseline;
  bool drifts =
      false;  ///< the distribution depends on the walks' drifts, so draws keep evident ones
  /// For the fitted null of a stationary y: what the test fits to one unit beside its
  /// deterministics, such as the dummies of its breaks. A row a period, and a column a regressor.
  std::function<Grid(Index unit)> fitted_terms;
  double searched_terms = 0;  ///< the number of further ones that a search fits, dates included

  /// Whether variable `v` is a random walk.
  bool integrates(std::size_t v) const {
    return kind == Kind::unit_root || kind == (v == 0 ? Kind::covariates : Kind::cointegrated);
  }
};

/// The simulated distribution of each unit's statistic.
struct UnitDistributions {
  std::vector<QuantileCurve> curves;
  std::vector<int> curve_of_unit;  ///< empty if there is one curve
  double correlation = 0;          ///< between units' probits, for Calibration::then_formula

  const QuantileCurve& of(Index unit) const {
    return curves[curve_of_unit.empty() ? 0 : curve_of_unit[unit]];
  }
};

/// A null distribution known by formula.
struct Distribution {
  std::function<double(double)> pvalue;
  std::function<double(double)> critical_value;
};

struct Traits {
  /// Why the engine simulates the distribution of the unit statistics. `reported`: it gives the
  /// units their p-values, unless a bootstrap does, or the textbook's run has a formula for them.
  /// `probits`: they are probits from a formula that ignores lag selection, and a simulated run
  /// corrects the units' p-values for it. `then_formula`: after `calibrate` the formula holds, and
  /// whole panels need not be simulated.
  enum class Calibration { none, reported, probits, then_formula };

  std::string key;  ///< the test and its own options; equal keys promise equal functions
  std::vector<Row> rows;
  std::size_t headline = 0;
  NullModel::Kind null = NullModel::Kind::unit_root;
  bool has_formula = true;
  bool additive = false;  ///< a function of sums over units, which are independent under the null
  bool ranks_units = false;  ///< each unit's statistic gets its own p-value and critical values
  bool balanced_only = false;
  bool demeans_x = false;
  bool pools_scales = false;      ///< units on a larger scale count for more
  bool regresses_levels = false;  ///< y on x, so that drifts change the distribution
  bool sees_lines = false;        ///< drifts change it even beside a trend
  Calibration calibration = Calibration::none;
  Index min_units = 2;
  bool reads_observed = false;   ///< replications depend on the data, so no other panel shares them
  bool pairwise = false;         ///< the cost is for each pair of units
  double cost = 1;               ///< rough time for one cell, relative to an ADF regression
  Tail unit_tail = Tail::lower;  ///< of a unit's statistic
  Index pilot = 0;               ///< null panels that `learn_null` wants to see
  bool fitted_pilot = false;     ///< it wants those of the fitted null alone
};

class Statistic {
 public:
  Statistic(Options options, Traits traits)
      : options_(std::move(options)), traits_(std::move(traits)) {}
  virtual ~Statistic() = default;

  const Options& options() const { return options_; }
  const Traits& traits() const { return traits_; }

  /// Pure and thread-safe. Throws DataError for data that cannot be tested.
  virtual Outcome evaluate(const Sample& sample, const Context& context) const = 0;

  /// Additive statistics: the rows from the column sums of Outcome::terms.
  virtual std::vector<double> combine(const double* sums, Index units) const;
  /// The formula for a row; standard normal unless overridden.
  virtual Distribution distribution(std::size_t row, const Outcome& observed) const;
  virtual NullModel null_model(const Outcome& observed) const;
  /// For Calibration::then_formula: finds the pivots from the distribution of the unit statistics.
  virtual void calibrate(Outcome& /*observed*/, const UnitDistributions&) const {}
  /// The value of the headline statistic that corresponds to `pivot`.
  virtual double from_pivot(double pivot, const Outcome& observed) const;
  /// For a statistic that is scaled by its own null. Before the replications, and apart from them,
  /// the engine draws Traits::pilot panels and passes each one's Outcome::terms.
  virtual void learn_null(Outcome& /*observed*/, const std::vector<Grid>& /*terms*/) const {}

 private:
  Options options_;
  Traits traits_;
};

}  // namespace panelroots
