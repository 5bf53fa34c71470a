#include <algorithm>
#include <cmath>
#include <optional>

#include "inference/cache.hpp"
#include "inference/replication.hpp"
#include "inference/unit_laws.hpp"
#include "panel/conventions.hpp"
#include "panel/key.hpp"
#include "simulation/profile.hpp"

namespace panelroots {

namespace {

// Work is counted in cells of an ADF regression, a few nanoseconds each.
constexpr double kRoutineWork = 6e7;  // what a default call may spend on extra replications
constexpr double kLongWork = 4e9;     // beyond this, look first whether the verdict is in doubt
constexpr Index kFewestReps = 1999, kMostDefaultReps = 9999, kFirstLookReps = 199;
constexpr Index kSmallestPool = 1000, kLargestPool = 50'000;

void check_request(const Statistic& statistic, const Sample& sample, const Inference& inference) {
  const Traits& traits = statistic.traits();
  if (inference.reps != 0 && (inference.reps < kMinReps || inference.reps > kMaxReps)) {
    throw std::invalid_argument("reps must lie between 19 and 10,000,000");
  }
  if (inference.threads < 0 || inference.threads > 4096) {
    throw std::invalid_argument("threads must lie between 1 and 4,096");
  }
  if (inference.method == Method::asymptotic && !traits.has_formula) {
    throw std::invalid_argument(
        "method=\"asymptotic\" is not available, since no formula gives this test's null "
        "distribution; use \"auto\", \"simulated\", \"bootstrap\" or \"none\"");
  }
  statistic.options().check(sample.y.periods(), sample.y.units());
  screen_units(sample.y, 0);
  if (sample.y.units() < traits.min_units) {
    throw DataError(Cause::too_few_units,
                    "has " + std::to_string(sample.y.units()) + " unit(s), and this test needs " +
                        std::to_string(traits.min_units) + "; adf tests a single series");
  }
  for (std::size_t v = 0; traits.balanced_only && v < sample.size(); ++v) {
    require_balanced(sample.variable(v), static_cast<int>(v));
  }
}

class Engine {
 public:
  Engine(const Statistic& statistic, const Sample& sample, const Inference& inference)
      : statistic_(statistic),
        traits_(statistic.traits()),
        sample_(sample),
        inference_(inference),
        monitor_(inference.progress),
        execution_{inference.threads > 0 ? inference.threads : available_threads(), &monitor_} {}

  TestResult run() {
    try {
      result_.outcome = apply_statistic(statistic_, sample_, {execution_, true});
    } catch (const DataError& error) {
      blame_runaway_units(sample_.y, error);
      throw;
    }
    result_.headline = traits_.headline;
    result_.method = inference_.method;
    if (result_.method == Method::automatic) {
      const bool formula = conventions_of(statistic_.options().compat).formula_pvalues;
      result_.method = formula && traits_.has_formula
                           ? Method::asymptotic
                           : statistic_.automatic_method(sample_, outcome());
    }
    if (result_.method == Method::asymptotic && traits_.calibration == Traits::Calibration::units) {
      calibrate(null_model());
    }
    if (result_.method == Method::asymptotic) read_formulas(outcome().values, false);
    if (result_.method == Method::simulated || result_.method == Method::bootstrap) replicate();
    result_.rows.assign(traits_.rows.begin(), traits_.rows.begin() + outcome().values.size());
    return std::move(result_);
  }

 private:
  Outcome& outcome() { return result_.outcome; }

  double panel_work() const {
    const double units = static_cast<double>(sample_.y.units());
    return traits_.cost * (sample_.y.periods() * units * (traits_.pairwise ? units : 1) + 1000);
  }

  NullModel null_model() {
    NullModel model = statistic_.null_model(outcome());
    model.profiles = unit_profiles(statistic_, sample_, model);
    return model;
  }

  std::string key_of(const NullModel& model, std::uint64_t seed) const {
    return make_key(traits_.key, statistic_.options().key(), GaussianSampler(sample_, model).key(),
                    seed);
  }

  void read_law(std::size_t row, const Law& law, double value, bool pivotal) {
    result_.pvalues.push_back(law.pvalue(value));
    if (row != traits_.headline) return;
    const auto shown = [&](double x) { return pivotal ? statistic_.from_pivot(x, outcome()) : x; };
    for (double level : kLevels)
      result_.critical_values.push_back(shown(law.critical_value(level)));
    constexpr Index kCurvePoints = 33;
    const double from = law.critical_value(0.002), to = law.critical_value(0.998);
    result_.null_curve = Grid(kCurvePoints, 2);
    for (Index k = 0; k < kCurvePoints; ++k) {
      const double x = from + (to - from) * k / (kCurvePoints - 1);
      result_.null_curve(k, 0) = shown(x);
      result_.null_curve(k, 1) = law.pvalue(x);
    }
  }

  void read_formulas(const std::vector<double>& values, bool pivotal) {
    for (std::size_t row = 0; row < values.size(); ++row) {
      read_law(row, statistic_.law(row, outcome()), values[row], pivotal);
    }
  }

  void read_draws(const Grid& draws) {
    const std::vector<double>& values = compared_values(outcome());
    for (std::size_t row = 0; row < values.size(); ++row) {
      read_law(row, empirical_law(draws.row(row), draws.cols, traits_.rows[row].tail), values[row],
               true);
    }
    result_.reps = draws.cols;
    if (!traits_.ranks_units) return;
    std::vector<double> columns[4];
    for (Index i = 0; i < sample_.y.units(); ++i) {
      const Law law = empirical_law(draws.row(values.size() + i), draws.cols, Tail::lower);
      columns[0].push_back(law.pvalue(outcome().unit_statistics[i]));
      for (int k = 0; k < 3; ++k) columns[k + 1].push_back(law.critical_value(kLevels[k]));
    }
    const char* names[] = {"pvalue", "critical_1", "critical_5", "critical_10"};
    for (int k = 0; k < 4; ++k) outcome().units.emplace_back(names[k], std::move(columns[k]));
  }

  /// Simulates the law of the unit statistics, and lets the statistic complete its outcome.
  void calibrate(const NullModel& model) {
    const TrendGroups groups(statistic_.options(), sample_.y.units());
    // Where the formula follows, an error in this law counts sqrt(N) times, so its pool grows
    // with N. Elsewhere the replications absorb the error.
    const bool final = traits_.calibration == Traits::Calibration::then_formula;
    const Index wanted = std::clamp<Index>(20'000 / groups.smallest(), 1, 10'000);
    const Index panels = final ? std::max<Index>({500, wanted, inference_.reps})
                               : std::min<Index>(wanted, groups.count() > 1 ? kFewestReps : 5000);
    // Unless it decides the p-value, the law is a fixed table, which every seed shares.
    const std::uint64_t seed = final ? inference_.seed : 0;
    const auto table = memoize(make_key(key_of(model, seed), std::string("unit law"), panels), [&] {
      return groups.tabulate(
          null_unit_statistics(statistic_, sample_, model, panels, seed, execution_), final);
    });
    unit_laws_ = groups.laws(*table);
    statistic_.calibrate(outcome(), *unit_laws_, true);
    if (final) result_.reps = panels;
  }

  /// Panels to pool for `reps` replications, or 0 to simulate each replication whole.
  Index pool_size(Index reps) const {
    const bool possible = traits_.additive && traits_.rows[traits_.headline].additive &&
                          !statistic_.options().demean && sample_.y.units() >= kPoolGroups &&
                          std::all_of(sample_.x.begin(), sample_.x.end(),
                                      [](const Variable& x) { return x.units() > 1; });
    if (!possible || result_.method != Method::simulated) return 0;
    if (reps * panel_work() <= kRoutineWork) return 0;
    const Index wanted =
        inference_.reps > 0 ? reps / 4 : std::min<Index>(kRoutineWork / 3 / panel_work(), reps / 4);
    const Index pool = std::max(kSmallestPool, wanted);
    return pool < reps && pool <= kLargestPool ? pool : 0;
  }

  Index default_reps() const {
    if (result_.method == Method::bootstrap) return kFewestReps;
    if (pool_size(kMostDefaultReps) > 0) return kMostDefaultReps;
    for (Index reps : {kMostDefaultReps, Index{4999}}) {
      if (reps * panel_work() <= kRoutineWork) return reps;
    }
    return kFewestReps;
  }

  /// Whether more replications could not move the headline across 1%, 5% or 10%.
  bool beyond_doubt(const Grid& draws) {
    const Law law =
        empirical_law(draws.row(traits_.headline), draws.cols, traits_.rows[traits_.headline].tail);
    const double value = compared_values(outcome())[traits_.headline];
    const double edge = law.critical_value(0.005), middle = law.critical_value(0.5);
    const bool far_out = law.pvalue(value) < 0.006 &&
                         law.pvalue(value - std::copysign(edge - middle, value - middle)) < 0.006;
    return far_out || law.pvalue(value) > 0.22;
  }

  void replicate() {
    const NullModel model = null_model();
    note_profiles(model.profiles, outcome().notes);
    const GaussianSampler gaussian(sample_, model);
    const bool simulated = result_.method == Method::simulated;
    if (traits_.calibration == Traits::Calibration::units ||
        (traits_.calibration == Traits::Calibration::probits && simulated &&
         statistic_.options().selects_lags())) {
      calibrate(model);
    }
    if (traits_.calibration == Traits::Calibration::then_formula && simulated) {
      calibrate(model);
      return read_formulas(outcome().pivots, true);
    }

    std::optional<BootstrapSampler> bootstrap;
    if (!simulated) {
      bootstrap.emplace(sample_, statistic_.options(), model, inference_.resampling,
                        inference_.block_length, execution_);
      result_.resampling = bootstrap->scheme();
      result_.block_length = bootstrap->block_length();
    }
    const Replicator replicator{statistic_,
                                simulated ? static_cast<const Sampler&>(gaussian) : *bootstrap,
                                inference_.seed,
                                simulated ? Purpose::null : Purpose::bootstrap,
                                execution_,
                                &outcome(),
                                unit_laws_ ? &*unit_laws_ : nullptr};
    const auto draw = [&](Index reps, Index pool) {
      const auto compute = [&] {
        return pool > 0 ? replicator.pooled(pool, reps) : replicator.direct(reps);
      };
      return simulated ? memoize(make_key(key_of(model, inference_.seed), reps, pool), compute)
                       : std::make_shared<const Grid>(compute());
    };

    const Index reps = inference_.reps > 0 ? inference_.reps : default_reps(),
                pool = pool_size(reps);
    if (inference_.reps == 0 && (pool > 0 ? pool : reps) * panel_work() > kLongWork) {
      const auto first_look = draw(kFirstLookReps, 0);
      result_.stopped_early = beyond_doubt(*first_look);
      if (result_.stopped_early) return read_draws(*first_look);
    }
    result_.pool = pool;
    read_draws(*draw(reps, pool));
  }

  const Statistic& statistic_;
  const Traits& traits_;
  const Sample& sample_;
  const Inference& inference_;
  Monitor monitor_;
  Execution execution_;
  TestResult result_;
  std::optional<UnitLaws> unit_laws_;
};

}  // namespace

TestResult run_test(const Statistic& statistic, const Sample& sample, const Inference& inference) {
  check_request(statistic, sample, inference);
  return Engine(statistic, sample, inference).run();
}

}  // namespace panelroots
