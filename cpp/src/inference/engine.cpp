#include <algorithm>
#include <cmath>
#include <deque>
#include <optional>

#include "inference/attribution.hpp"
#include "inference/cache.hpp"
#include "inference/draws.hpp"
#include "inference/null_choice.hpp"
#include "inference/stopping.hpp"
#include "inference/unit_distributions.hpp"
#include "panel/conventions.hpp"
#include "panel/key.hpp"
#include "processes/gaussian.hpp"
#include "regression/deterministic.hpp"
#include "runtime/thread_pool.hpp"
#include "statistic/explosive.hpp"

namespace panelroots {

namespace {

// Work is counted in cells of an ADF regression, a few nanoseconds each.
constexpr double kPoolingWork = 6e7;  // beyond this, an additive statistic pools if it can
constexpr double kLongestPool = 4e9;
constexpr Index kSmallestPool = 1000, kLargestPool = 50'000, kPooledReps = 9999;

/// No table allows for deterministic terms of the user's own.
bool has_formula(const Statistic& statistic) {
  return statistic.traits().has_formula && statistic.options().deterministic.empty();
}

void check_request(const Statistic& statistic, const Sample& sample, const Inference& inference) {
  const Traits& traits = statistic.traits();
  if (inference.reps != 0 && (inference.reps < kMinReps || inference.reps > kMaxReps)) {
    throw OptionError("reps", "must lie between 19 and 10,000,000");
  }
  if (inference.threads < 0 || inference.threads > 4096) {
    throw OptionError("threads", "must lie between 1 and 4,096");
  }
  if (inference.method == Method::asymptotic && !has_formula(statistic)) {
    throw OptionError("method",
                      "is not available, since no formula gives this test's null distribution");
  }
  statistic.options().check(sample.y.periods(), sample.y.units());
  screen_units(sample.y, 0);
  if (sample.y.units() < traits.min_units) {
    throw DataError(Cause::too_few_units, "has " + std::to_string(sample.y.units()) +
                                              " unit(s), and this test needs " +
                                              std::to_string(traits.min_units));
  }
  for (std::size_t v = 0; traits.balanced_only && v < sample.size(); ++v) {
    require_balanced(sample.variable(v), static_cast<int>(v));
  }
}

/// NaN if the distribution rests on too few `draws` to resolve the level. A formula has none.
double resolved_critical_value(const Distribution& distribution, double level, Index draws) {
  return draws == 0 || level * (draws + 1) > 1 - 1e-9 ? distribution.critical_value(level)
                                                      : kMissing;
}

class Engine {
 public:
  Engine(const Statistic& statistic, const Sample& sample, const Inference& inference)
      : statistic_(statistic),
        traits_(statistic.traits()),
        sample_(sample),
        inference_(inference),
        monitor_(inference.progress),
        execution_(execution_of(inference.threads, &monitor_)) {}

  TestResult run() {
    const ThreadPool pool(execution_.threads);
    try {
      outcome_ = apply_statistic(statistic_, sample_, {execution_, true});
    } catch (const DataError& error) {
      refuse_explosive_units(sample_.y, error.problems);
      throw;
    }
    result_.headline = traits_.headline;
    result_.method = inference_.method;
    if (result_.method == Method::automatic) {
      const bool formula = conventions_of(statistic_.options().compat).formula_pvalues;
      result_.method = formula && has_formula(statistic_) ? Method::asymptotic : Method::bootstrap;
    }
    if (result_.method == Method::asymptotic) {
      // Units that a formula has given their p-values need no simulation.
      if (traits_.calibration == Calibration::reported && !column("pvalue")) calibrate();
      read_formulas(outcome_.values, false);
    }
    if (result_.method == Method::simulated || result_.method == Method::bootstrap) replicate();
    if (result_.method != Method::none) compare_with_textbook();
    result_.rows.assign(traits_.rows.begin(), traits_.rows.begin() + outcome_.values.size());
    result_.outcome = {std::move(outcome_.values),  std::move(outcome_.units),
                       std::move(outcome_.details), std::move(outcome_.tables),
                       std::move(outcome_.notes),   std::move(outcome_.capped)};
    return std::move(result_);
  }

 private:
  /// The draws of each source.
  using Sets = std::deque<Draws>;
  using Calibration = Traits::Calibration;

  double panel_work() const {
    const double units = static_cast<double>(sample_.y.units());
    const double periods = static_cast<double>(sample_.y.periods());
    const double pairs = traits_.pairwise ? units : 1;
    const double windows =
        as_explosive(statistic_) ? periods / ExplosiveStatistic::kCostedPeriods : 1;
    return traits_.cost * (periods * units * pairs * windows + 1000);
  }

  std::optional<std::string> key_of(const NullSource& source, std::uint64_t seed) const {
    const auto own = source.cache_key();
    if (!own) return std::nullopt;
    return make_key(traits_.key, statistic_.options().key(), *own, seed);
  }

  /// Of the table of units; null if it has none of this name.
  std::vector<double>* column(const std::string& name) {
    for (auto& each : outcome_.units) {
      if (each.first == name) return &each.second;
    }
    return nullptr;
  }

  /// Adds a column, or replaces it.
  void set_column(const std::string& name, std::vector<double> values) {
    if (!column(name)) outcome_.units.emplace_back(name, std::vector<double>());
    *column(name) = std::move(values);
  }

  void read_distribution(std::size_t row, const Distribution& distribution, double value,
                         bool pivotal, Index draws = 0) {
    result_.pvalues.push_back(distribution.pvalue(value));
    if (row != traits_.headline) return;
    const auto shown = [&](double x) { return pivotal ? statistic_.from_pivot(x, outcome_) : x; };
    for (double level : kLevels)
      result_.critical_values.push_back(shown(resolved_critical_value(distribution, level, draws)));
    constexpr Index kCurvePoints = 33;
    const double from = distribution.critical_value(0.002), to = distribution.critical_value(0.998);
    result_.null_curve = Grid(kCurvePoints, 2);
    for (Index k = 0; k < kCurvePoints; ++k) {
      const double x = from + (to - from) * k / (kCurvePoints - 1);
      result_.null_curve(k, 0) = shown(x);
      result_.null_curve(k, 1) = distribution.pvalue(x);
    }
  }

  void read_formulas(const std::vector<double>& values, bool pivotal) {
    for (std::size_t row = 0; row < values.size(); ++row) {
      read_distribution(row, statistic_.distribution(row, outcome_), values[row], pivotal);
    }
  }

  Distribution distribution_of(const Draws& draws, std::size_t row) const {
    return empirical_distribution(draws.sorted().row(row), draws.sorted().cols, tail_of(row));
  }

  /// Rows beyond the statistic's own are its units'.
  Tail tail_of(std::size_t row) const {
    return row < outcome_.values.size() ? traits_.rows[row].tail : Tail::lower;
  }

  Distribution distribution_of(const Sets& sets, std::size_t row) const {
    const Distribution first = distribution_of(sets.front(), row);
    return sets.size() == 1
               ? first
               : stricter_distribution(first, distribution_of(sets.back(), row), tail_of(row));
  }

  void read_draws(const Sets& sets) {
    const std::vector<double>& values = compared_values(outcome_);
    result_.reps = sets.front().sorted().cols;
    for (std::size_t row = 0; row < values.size(); ++row)
      read_distribution(row, distribution_of(sets, row), values[row], true, result_.reps);
    if (result_.resampling == Resampling::fitted)
      result_.pvalue_held =
          distribution_of(sets.back(), traits_.headline).pvalue(values[traits_.headline]);
    result_.pvalue_error = pvalue_error(result_.pvalue(), result_.reps);
    if (!traits_.ranks_units) return;
    std::vector<double> columns[4];
    for (Index i = 0; i < sample_.y.units(); ++i) {
      const Distribution distribution = distribution_of(sets, values.size() + i);
      columns[0].push_back(distribution.pvalue(outcome_.unit_statistics[i]));
      for (int k = 0; k < 3; ++k)
        columns[k + 1].push_back(resolved_critical_value(distribution, kLevels[k], result_.reps));
    }
    const char* names[] = {"pvalue", "critical_1", "critical_5", "critical_10"};
    for (int k = 0; k < 4; ++k) set_column(names[k], std::move(columns[k]));
  }

  /// Gives the units the p-values of the bootstrap's own null.
  void read_unit_draws(const UnitDraws& draws) {
    const std::vector<double>& observed = printed_unit_values(outcome_);
    if (draws.cols() == 0 || std::isnan(draws(0, 0))) return;
    if (static_cast<Index>(observed.size()) != draws.rows()) return;
    const bool alone = draws.rows() == 1 && observed[0] == outcome_.values[traits_.headline];
    const UnitPvalues found =
        alone ? UnitPvalues{{result_.pvalue()}, {result_.critical_values[1]}}
              : pvalues_of_units(draws, observed, traits_.unit_tail, execution_);
    if (traits_.calibration == Calibration::probits ||
        traits_.calibration == Calibration::then_formula)
      set_column("calibrated_pvalue", found.pvalues);
    set_column("pvalue", found.pvalues);
    set_column("critical_5", found.critical_values);
    if (traits_.unit_tail == Tail::upper) return;
    // An exploding unit's t-ratio is huge and of either sign, and must not count as reversion.
    std::vector<Problem> reverting;
    for (Index i = 0; i < draws.rows(); ++i) {
      if (found.pvalues[i] <= kLevels[2]) reverting.push_back({i, ""});
    }
    refuse_explosive_units(sample_.y, reverting);
  }

  /// Gives the units the p-values of the Gaussian null, and lets the statistic find its pivots.
  void calibrate() {
    const UnitDistributions distributions = simulate_units();
    statistic_.calibrate(outcome_, distributions);
    const bool reported = traits_.calibration == Calibration::reported;
    UnitPvalues found =
        pvalues_of_units(distributions, outcome_.unit_statistics, traits_.unit_tail);
    set_column(reported ? "pvalue" : "calibrated_pvalue", std::move(found.pvalues));
    if (reported) set_column("critical_5", std::move(found.critical_values));
  }

  UnitDistributions simulate_units() {
    const NullModel model = plain_null(statistic_, sample_, outcome_);
    const TrendGroups groups(statistic_.options(), sample_.y.units());
    // Where the formula follows, an error in this distribution counts sqrt(N) times, so its pool
    // grows with N. Elsewhere it serves only the units' p-values, which need be no finer than
    // `reps` makes the panel's.
    const bool final = traits_.calibration == Calibration::then_formula;
    Index draws = 20'000;
    if (!final && inference_.reps > 0)
      draws = std::clamp<Index>(inference_.reps * sample_.y.units(), 1000, draws);
    const Index wanted = std::clamp<Index>(draws / groups.smallest() + (draws < 20'000), 1, 10'000);
    const Index panels = final ? std::max<Index>({500, wanted, inference_.reps})
                               : std::min<Index>(wanted, groups.count() > 1 ? 1999 : 5000);
    if (final) result_.reps = panels;
    // Unless it decides the p-value, the distribution is a fixed table, which every seed shares.
    const std::uint64_t seed = final ? inference_.seed : 0;
    return *memoize(
        make_key(*key_of(GaussianSampler(sample_, model), seed), std::string("unit distribution"),
                 panels),
        [&] {
          return groups.distributions(
              null_unit_statistics(statistic_, sample_, model, panels, seed, execution_), final);
        },
        groups.count() * sizeof(QuantileCurve) + sample_.y.units() * sizeof(int));
  }

  /// Panels to pool for `reps` replications, or 0 to draw each replication whole.
  Index pool_size(const NullSource& source, Index reps) const {
    const bool possible = source.poolable() && traits_.additive &&
                          traits_.rows[traits_.headline].additive && !statistic_.options().demean &&
                          statistic_.options().deterministic.empty() &&
                          sample_.y.units() >= kPoolGroups;
    const double work = panel_work();
    if (!possible || reps * work <= kPoolingWork) return 0;
    const Index wanted =
        inference_.reps > 0 ? reps / 4 : std::min<Index>(kPoolingWork / 3 / work, reps / 4);
    const Index pool = std::max(kSmallestPool, wanted);
    const bool affordable = inference_.reps > 0 || pool * work <= kLongestPool;
    return pool < reps && pool <= kLargestPool && affordable ? pool : 0;
  }

  /// Replications whose units' statistics are kept: as many as fit in 16 MB, within bounds.
  Index unit_reps() const {
    if (result_.method != Method::bootstrap || traits_.ranks_units) return 0;
    return std::clamp<Index>(4'000'000 / sample_.y.units(), 40, 2000);
  }

  /// Passes the statistic draws of its null, independent of the replications, to scale itself by.
  void run_pilot(const NullSource& source) {
    const Index fitting = 8'000'000 / static_cast<Index>(outcome_.terms.values.size());
    std::vector<Grid> terms(std::clamp(fitting, kMinReps, traits_.pilot));
    Replicator pilot{statistic_, source,   inference_.seed, Purpose::unit_distribution,
                     execution_, &outcome_};
    pilot.in_packs = false;
    monitor_.start(static_cast<Index>(terms.size()));
    pilot.run(static_cast<Index>(terms.size()),
              [&](Index panel, const Outcome& drawn) { terms[panel] = drawn.terms; });
    statistic_.learn_null(outcome_, terms);
  }

  void replicate() {
    sources_ = choose_sources(statistic_, sample_, inference_, execution_, outcome_, result_);
    const NullSource& source = *sources_.front();
    const bool simulated = result_.method == Method::simulated;
    const bool final = simulated && traits_.calibration == Calibration::then_formula;
    const bool exact =
        traits_.calibration == Calibration::none ||
        (traits_.calibration == Calibration::probits && !statistic_.options().selects_lags());
    // With terms of the user's own, no two units need have one design.
    if (simulated && !exact && statistic_.options().deterministic.empty()) calibrate();
    if (final) return read_formulas(outcome_.pivots, true);
    if (traits_.pilot > 0 && (!traits_.fitted_pilot || result_.resampling == Resampling::fitted))
      run_pilot(source);

    // The units' p-values come from the first source alone. It redraws what they share, as each
    // unit's own test would.
    const auto key = traits_.reads_observed ? std::nullopt : key_of(source, inference_.seed);
    Sets sets;
    for (const auto& each : sources_)
      sets.emplace_back(replicator_of(*each), key, sets.empty() ? unit_reps() : 0);
    const Index pooled_reps = inference_.reps > 0 ? inference_.reps : kPooledReps;
    result_.pool = pool_size(source, pooled_reps);
    if (result_.pool > 0) {
      monitor_.start(result_.pool);
      sets.front().pool(result_.pool, pooled_reps);
    } else {
      const double work = static_cast<double>(sets.size()) * panel_work();
      draw_until_settled(sets, inference_.reps > 0 ? StoppingRule::exactly(inference_.reps)
                                                   : StoppingRule::by_cost(work, key.has_value()));
    }
    read_draws(sets);
    read_unit_draws(sets.front().units());
    if (const auto* explosive = as_explosive(statistic_))
      explosive->date_episodes(outcome_, sets.front().sequences());
    redrawn_pvalue_ = distribution_of(sets.front(), traits_.headline).pvalue(headline_value());
  }

  double headline_value() { return compared_values(outcome_)[traits_.headline]; }

  Replicator replicator_of(const NullSource& source) {
    const Purpose purpose =
        result_.method == Method::simulated ? Purpose::null : Purpose::bootstrap;
    return {statistic_, source, inference_.seed, purpose, execution_, &outcome_};
  }

  void draw_until_settled(Sets& sets, const StoppingRule& rule) {
    const Index count = static_cast<Index>(sets.size());
    Index done = 0;
    for (Index reps = rule.first(); reps > done;) {
      monitor_.start(count * reps), monitor_.advance(count * done);
      for (Draws& draws : sets) draws.extend(reps);
      done = reps;
      reps = rule.next(reps, distribution_of(sets, traits_.headline), headline_value());
    }
    result_.stopped_early = done < rule.most();
  }

  void compare_with_textbook() {
    if (!has_formula(statistic_)) return;
    double textbook = 0;
    try {
      textbook = statistic_.distribution(traits_.headline, outcome_)
                     .pvalue(outcome_.values[traits_.headline]);
    } catch (const std::invalid_argument&) {
      return;  // the formula does not reach this case, and the default needs none
    }
    result_.pvalue_textbook = textbook;
    const auto agrees = [&](double pvalue) {
      return (pvalue <= kLevels[1]) == (textbook <= kLevels[1]);
    };
    if (result_.resampling != Resampling::fitted || agrees(result_.pvalue())) return;
    monitor_.start(0);
    sources_.resize(1);  // makes room for the copies that attribution alters
    result_.disagreement =
        agrees(redrawn_pvalue_)
            ? Feature::common_part
            : decisive_feature(replicator_of(*sources_.front()), redrawn_pvalue_, textbook);
  }

  const Statistic& statistic_;
  const Traits& traits_;
  const Sample& sample_;
  const Inference& inference_;
  Monitor monitor_;
  Execution execution_;
  Outcome outcome_;
  TestResult result_;
  Sources sources_;
  double redrawn_pvalue_ = 0;  ///< from the first source
};

}  // namespace

TestResult run_test(const Statistic& statistic, const Sample& sample, const Inference& inference) {
  check_request(statistic, sample, inference);
  OwnedSample cleaned(sample);
  remove_deterministic(cleaned, statistic.options());
  return Engine(statistic, cleaned.sample(), inference).run();
}

Grid null_unit_statistics(const Statistic& statistic, const Sample& design, Index panels,
                          std::uint64_t seed, int threads) {
  return null_unit_statistics(statistic, design, {}, panels, seed, execution_of(threads));
}

}  // namespace panelroots
