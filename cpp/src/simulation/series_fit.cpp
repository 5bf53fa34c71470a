#include "simulation/series_fit.hpp"

#include <algorithm>

#include "simulation/exact_likelihood.hpp"
#include "simulation/innovations.hpp"
#include "simulation/level_model.hpp"
#include "simulation/mean_reversion.hpp"
#include "simulation/random_part.hpp"
#include "simulation/sign_scores.hpp"
#include "simulation/unit_deviations.hpp"

namespace panelroots {

namespace {

/// Splitting a normal spread in two keeps its variance at a reliability of 2/pi.
constexpr double kGroupReliability = 0.6;
constexpr double kLooseFloor = 0.01;
constexpr Index kCellsOfSmallPanel = 1 << 17;
/// Changes with a smaller long-run ratio, that of an MA(1) near -0.8, pass for a stationary
/// series'.
constexpr double kLeastLongRun = 0.17;
/// The root of the stationary null that random walks are tested against.
constexpr double kPlainRoot = 0.5;

/// Copies `part` into these columns of `whole`, so that their last rows meet.
void place_columns(const Grid& part, const std::vector<Index>& columns, Grid& whole) {
  for (Index t = 0; t < part.rows; ++t) {
    for (Index c = 0; c < part.cols; ++c)
      whole(whole.rows - part.rows + t, columns[c]) = part(t, c);
  }
}

Grid picked_columns(const Grid& whole, const std::vector<Index>& columns) {
  Grid part(whole.rows, static_cast<Index>(columns.size()));
  for (Index t = 0; t < part.rows; ++t) {
    for (Index c = 0; c < part.cols; ++c) part(t, c) = whole(t, columns[c]);
  }
  return part;
}

class SeriesFitter {
 public:
  SeriesFitter(const Grid& values, const SeriesKind& kind, const Execution& execution)
      : values_(values),
        kind_(kind),
        execution_(execution),
        panel_(values, execution,
               kind.differences && kind.terms > 0 ? Centred::by_weights : Centred::no),
        periods_(std::max(panel_.count / values.cols, 1.0)) {
    const Matrix first = lag_gram(panel_, 1);
    if (kind.differences && first(1, 1) > 0) bounce_ = -first(0, 1) / first(1, 1);
  }

  SeriesFit run() {
    SeriesFit fit = fitted();
    if (kind_.may_leave_null && kind_.differences && !fit.caution)
      fit.caution = small_sample_doubt(fit);
    return fit;
  }

 private:
  SeriesFit fitted() {
    const double count = panel_.count / panel_.design_effect;
    fit_.effective_units = std::max(values_.cols / panel_.design_effect, 1.0);
    // Noise around a slow walk is all but noise around a mean, which the level would explain.
    const bool wandering = bounce_ > 0.25 && kind_.may_leave_null && levels_wander();
    const bool noisy_walk = wandering && bounce_ > 0.4;
    fit_.floor = !kind_.tested ? 0.05 : wandering ? kLeastLongRun : floor_for(fit_.effective_units);
    const ChosenArma chosen =
        choose_arma(values_, panel_,
                    {kind_.differences && !noisy_walk, kind_.terms > 0, count, !kind_.differences});
    const std::vector<Index> order = kind_.order.empty() ? own_order(panel_) : kind_.order;
    const Residuals levels{values_, kind_.terms, kind_.regressors, order};
    std::optional<LevelModel> level;
    if (!kind_.differences && kind_.may_leave_null)
      level = choose_level_model(levels, panel_, chosen.shape, widest_floor());
    bridges_ = level && noise_rows(values_, panel_) > kMostPresample;
    shape_ = level ? level->shape : chosen.shape;
    contested_ = chosen.walk_fits_better && chosen.reversion > 0;
    estimate();
    if (kind_.spread != Spread::none) {
      // A test of stationarity grows timid with a false spread of the roots.
      const Arma pooled = bounded(arma_of(shape_, target_), true, 0.1);
      deviations_ = unit_deviations(values_, panel_, pooled, level ? 1.5 : 0.0);
    }
    fit_.heterogeneous = !deviations_.empty();
    if (kind_.spread == Spread::groups && deviations_.reliability > kGroupReliability) {
      const auto groups = two_groups(deviations_.first);
      if (!groups.empty()) return by_groups(groups);
    }
    if (level && level->walks) return for_walks(*level->walks);
    if (level) take_errors(levels, *level);
    const bool may_revert = kind_.differences && kind_.may_leave_null;
    if (may_revert && chosen.reversion > plain_reversion(count))
      return under_alternative(wandering && bounce_ > 0.35);
    if (shape_.empty() && fit_.heterogeneous) shape_ = {{false, 1, 1}}, estimate();

    Random random(0, Purpose::fit, kind_.stream);
    spare_ = unit_noise(order, 2, random);
    noise_ = unit_noise(order, noise_rows(values_, panel_), random);
    // The level after a gap holds the gap's shocks, which stand-ins would count twice.
    if (level) std::fill(noise_.row(kMostPresample), noise_.row(noise_.rows), 0.0);
    const Vector coefficients = shape_.empty() ? target_ : without_bias(0.2 / std::sqrt(count));
    const Arma found = arma_of(shape_, coefficients);
    if (kind_.differences) {
      const double ratio = long_run_ratio(with_long_run_floor(found, 0));
      // An AR term and an MA near -1 are just what the changes of a stationary AR(1) look like.
      const bool differenced = bounce_ > 0.15 && !wandering && at_one(found.ma) < 0.15;
      if (may_revert && (ratio < kLeastLongRun || differenced)) {
        contested_ = chosen.walk_fits_better && ratio >= kLeastLongRun;
        return under_alternative(bounce_ > 0.25 ? wandering : levels_wander());
      }
      if (wandering && ratio < 1.25 * kLeastLongRun) fit_.caution = Caution::nearly_stationary;
    } else if (at_one(found.ar) < fit_.floor) {
      fit_.caution = Caution::nearly_integrated;
    }
    adopt(coefficients, fit_.floor);
    return std::move(fit_);
  }

  bool levels_wander() const {
    const double units = std::max(values_.cols / panel_.design_effect, 1.0);
    return wanders(values_, kind_.terms + 1, units, execution_);
  }

  /// The evidence for mean reversion that takes the fit away from the null.
  double plain_reversion(double count) const {
    return bounce_ > 0.25 && shape_.empty() ? 0.0 : std::max(8.0, 0.003 * count);
  }

  /// No panel's stationary null is kept further than this from a unit root.
  double widest_floor() const { return 1.2 / std::sqrt(periods_); }

  /// Levels that are known to revert may do so as slowly as they like, and draws are made from
  /// errors that have what the regression took out of them.
  void take_errors(const Residuals& levels, const LevelModel& model) {
    if (model.pull) fit_.floor = std::min(fit_.floor, std::max(0.6 * *model.pull, 1 / periods_));
    // An AR(1) with the model's long-run variance has much the same error in a mean.
    const double ratio = std::pow(long_run_ratio(bounded(model.estimate, false, fit_.floor)), 2);
    errors_ = likely_errors(levels, (ratio - 1) / (ratio + 1), panel_.weights, execution_);
  }

  /// A null that came near these levels would leave the test no power. So the walks' own shocks
  /// drive one that is plainly stationary.
  SeriesFit for_walks(const WalkVerdict& verdict) const {
    SeriesKind kind = kind_;
    kind.may_leave_null = false;
    kind.spread = Spread::none;
    kind.terms = 1;
    kind.reduce = nullptr;
    Grid steps = steps_of(values_);
    centre_units(steps, std::vector<double>(steps.rows, 1.0), execution_);
    SeriesFit fit = fit_series(steps, kind, execution_);
    fit.pooled = {{1, -kPlainRoot}};
    fit.units.assign(values_.cols, fit.pooled);
    fit.scores.clear();
    fit.beyond_null = true;
    fit.lowest_root = verdict.lowest_root;
    fit.caution = verdict.doubtful ? std::optional(Caution::nearly_integrated) : std::nullopt;
    return fit;
  }

  /// What a short sample leaves open about changes that bounce back.
  std::optional<Caution> small_sample_doubt(const SeriesFit& fit) const {
    const double count = panel_.count / panel_.design_effect;
    const double null = std::max(0.0, -first_correlation(fit.pooled));
    const double unexplained = bounce_ - (kind_.terms > 0) / periods_ - null;
    const bool evident = bounce_ > 1.8 / std::sqrt(count) && unexplained > 0.18;
    if (count < 400 && evident && !fit.grouped &&
        reversion_over_moving_average(values_, panel_, kind_.terms > 0) < 3)
      return Caution::bounce_unexplained;
    if (contested_ && unexplained > 0.12) return Caution::bounce_unexplained;
    // A mean or line takes so much out of a short walk that only the likelihood finds the rest.
    const double root = std::clamp(1 - 2 * bounce_, -0.5, 0.85);
    if (periods_ < 80 && unexplained > 0.08 && !fit.grouped &&
        walk_under_reversion(values_, panel_, kind_.terms > 0, root) > 3.5)
      return bounce_ > 0.4 ? Caution::nearly_stationary : Caution::bounce_unexplained;
    if (periods_ < 15 && count > periods_ * periods_ * periods_ && null > 0.2)
      return Caution::short_and_wide;
    return std::nullopt;
  }

  /// The nearest to cancelling that the panel can still tell from it. A moving average's root is
  /// estimated at the rate T N^(1/4), an autoregression's at T N^(1/2).
  double floor_for(double units) const {
    if (!kind_.differences) {
      const double reach = kind_.terms > 1 ? 33 : 22;
      return std::clamp(reach / (periods_ * std::sqrt(units)), 0.02,
                        std::max(0.02, widest_floor()));
    }
    const double reach = kind_.terms > 0 ? 26 : 16;
    return std::clamp(reach / (periods_ * std::sqrt(std::sqrt(units))), kLeastLongRun, 0.28);
  }

  /// No null comes near these data, and one that tried would mimic their mean reversion and leave
  /// the test no power. So the dynamics are those beside it (Paparoditis and Politis 2003).
  SeriesFit under_alternative(bool doubtful) const {
    SeriesKind kind = kind_;
    kind.may_leave_null = false;
    kind.spread = std::min(kind.spread, Spread::deviations);
    Grid rest = without_reversion(values_, kind_.terms + 1, execution_);
    kind.terms = 1;
    centre_units(rest, panel_.weights, execution_);
    SeriesFit fit = fit_series(rest, kind, execution_);
    fit.beyond_null = true;
    fit.caution = doubtful ? std::optional(Caution::nearly_stationary) : std::nullopt;
    return fit;
  }

  /// Units so unlike may not even share a shape, so each group gets a fit of its own.
  SeriesFit by_groups(const std::vector<std::vector<Index>>& groups) {
    SeriesKind kind = kind_;
    kind.spread = Spread::deviations;
    std::vector<SeriesFit> fits;
    for (const std::vector<Index>& units : groups) {
      kind.stream += 1000;
      if (kind_.reduce) {
        kind.reduce = [&](const Grid& drawn, const Execution& team) {
          Grid whole = values_;
          place_columns(drawn, units, whole);
          return picked_columns(kind_.reduce(whole, team), units);
        };
      }
      kind.regressors.of = [&](Index i) { return kind_.regressors.of(units[i]); };
      fits.push_back(fit_series(picked_columns(values_, units), kind, execution_));
    }
    const Index rows = std::max(fits[0].residuals.rows, fits[1].residuals.rows);
    fit_.residuals = Grid(rows, values_.cols, kMissing);
    fit_.innovations = Grid(rows, values_.cols);
    fit_.units.resize(values_.cols);
    for (std::size_t g = 0; g < groups.size(); ++g) {
      place_columns(fits[g].residuals, groups[g], fit_.residuals);
      place_columns(fits[g].innovations, groups[g], fit_.innovations);
      for (std::size_t c = 0; c < groups[g].size(); ++c)
        fit_.units[groups[g][c]] = fits[g].units[c];
      fit_.scores.insert(fit_.scores.end(), fits[g].scores.begin(), fits[g].scores.end());
    }
    fit_.pooled = fits[groups[1].size() > groups[0].size()].pooled;
    fit_.grouped = true;
    // The first group's changes bounce back more, and the second's levels are the more persistent.
    const SeriesFit& at_risk = fits[!kind_.differences];
    fit_.floor = at_risk.floor;
    fit_.caution = at_risk.caution;
    fit_.lowest_root = at_risk.lowest_root;
    fit_.beyond_null = fits[0].beyond_null || fits[1].beyond_null;
    return std::move(fit_);
  }

  void estimate() {
    reach_ = longest_reach(values_.rows);
    const Arma shaped = arma_of(shape_, Vector::Zero(shape_.size()));
    if (shaped.ma.size() == 1) reach_ = static_cast<int>(shaped.ar.size()) - 1;
    target_ = estimate_arma(shape_, bridges_ ? gram_of(values_) : lag_gram(panel_, reach_));
  }

  /// For the data and its draws alike, so that the bias of bridging is corrected with the rest.
  Matrix gram_of(const Grid& values) const {
    const auto gram = [&](const Grid& whole) {
      return lag_gram(ScaledPanel(whole, execution_, panel_.weights), reach_);
    };
    return bridges_ ? gram(bridged(values)) : gram(values);
  }

  void adopt(const Vector& coefficients, double floor) {
    fit_.pooled = bounded(arma_of(shape_, coefficients), kind_.differences, floor);
    fit_.units.assign(values_.cols, fit_.pooled);
    // A few walks among stationary units must not hide behind deviations of their own.
    const double persistent = std::min(0.7 * at_one(fit_.pooled.ar), 1 / std::sqrt(values_.rows));
    const double unit_floor =
        kind_.differences || !kind_.tested ? 0.75 * floor : std::max(floor, persistent);
    for (Index i = 0; fit_.heterogeneous && i < values_.cols; ++i)
      fit_.units[i] = bounded(deviations_.of(i, fit_.pooled), kind_.differences, unit_floor);
    const bool whole = !errors_.values.empty();
    fit_.residuals =
        arma_residuals(whole ? errors_ : values_, panel_, fit_.pooled, fit_.units, noise_);
    fit_.innovations = innovations_of(fit_.residuals, panel_, whole ? 0 : kind_.terms, spare_);
    if (!kind_.independent_units)
      fit_.scores = sign_scores(shape_, coefficients, fit_.pooled, fit_.innovations, panel_);
  }

  /// A panel from the present fit, made ready as the data were.
  Grid drawn_panel(const Grid& ar, const Grid& ma, const Grid& signs) const {
    Grid drawn(values_.rows, values_.cols);
    by_few_units(drawn, execution_, [&](Index first, Index last) {
      const auto own = [&](const Grid& grid) { return columns_of(grid, first, last); };
      const Grid steps = coloured(own(fit_.innovations), own(ar), own(ma),
                                  kind_.independent_units ? own(signs) : signs);
      for (Index t = 0; t < drawn.rows; ++t) {
        const double* step = steps.row(steps.rows - drawn.rows + t);
        for (Index i = first; i < last; ++i) drawn(t, i) = 0 * values_(t, i) + step[i - first];
      }
    });
    if (kind_.reduce) return kind_.reduce(drawn, execution_);
    if (kind_.terms > 0) centre_units(drawn, panel_.weights, execution_);
    return drawn;
  }

  /// What the estimator finds, on average, in panels drawn from the present fit. Their signs keep
  /// the scores near zero, so a few panels are enough.
  Vector estimate_in_draws() const {
    const Grid ar = coefficient_rows(fit_.units, &Arma::ar, -1),
               ma = coefficient_rows(fit_.units, &Arma::ma, 1);
    const SignLaw law(fit_.innovations.rows, 1, fit_.scores);
    const Index draws = std::clamp<Index>(static_cast<Index>(1e5 / panel_.count), 3, 12);
    std::vector<Matrix> grams(draws);
    // A large panel's passes are shared instead, so that only one draw is in memory.
    const bool small = values_.rows * values_.cols < kCellsOfSmallPanel;
    parallel_for(draws, 1, small ? execution_ : execution_.serial(), [&](Index d, Index, int) {
      Random random(1 + kind_.stream, Purpose::fit, d);
      const Grid signs = law.draw_columns(random, kind_.independent_units ? values_.cols : 1);
      grams[d] = gram_of(drawn_panel(ar, ma, signs));
    });
    Matrix gram = Matrix::Zero(reach_ + 1, reach_ + 1);
    for (const Matrix& own : grams) gram += own;
    return estimate_arma(shape_, gram);
  }

  /// The coefficients whose draws give the estimates that the data gave (indirect inference).
  Vector without_bias(double tolerance) {
    Vector coefficients = target_, step, before;
    tolerance = std::max(tolerance, 1e-3);
    // Long series can show a reversion that is slower than these bounds.
    if (!errors_.values.empty()) tolerance = std::min(tolerance, 0.3 * fit_.floor);
    for (int iteration = 0; iteration < 6; ++iteration) {
      adopt(coefficients, std::min(kLooseFloor, fit_.floor / 2));
      const Vector found = estimate_in_draws(), gap = target_ - found;
      // The secant along the last step, where the estimate follows the truth only in part.
      const double response = iteration > 0 ? dot(step, found - before) / sum_of_squares(step) : 1;
      step = gap / std::clamp(response, 0.4, 1.0);
      if (!step.allFinite()) break;
      step *= std::min(1.0, 0.25 / step.norm());
      before = found;
      coefficients += step;
      if (gap.norm() < tolerance || (iteration > 0 && response < 0.1)) break;
    }
    return coefficients;
  }

  const Grid& values_;
  const SeriesKind& kind_;
  const Execution& execution_;
  ScaledPanel panel_;
  double periods_;          ///< of the mean unit
  double bounce_ = 0;       ///< minus the first autocorrelation of changes
  bool contested_ = false;  ///< the fit allows for mean reversion, but a walk fits better
  bool bridges_ = false;    ///< levels have gaps, where zeros would blur their persistence
  ArmaShape shape_;
  int reach_ = 0;
  Vector target_;
  UnitDeviations deviations_;
  Grid noise_, spare_;
  Grid errors_;  ///< if not empty, the likely_errors behind the values
  SeriesFit fit_;
};

}  // namespace

Arma bounded(const Arma& model, bool differences, double floor) {
  if (differences) return with_long_run_floor(model, floor);
  return {restrained(model.ar, floor), restrained(model.ma, 0.05)};
}

Grid SeriesFit::ready() const {
  Grid values = residuals;
  for (std::size_t k = 0; k < values.values.size(); ++k)
    values.values[k] = 0 * values.values[k] + innovations.values[k];
  return values;
}

Component SeriesFit::component() && {
  return {std::move(innovations),
          coefficient_rows(units, &Arma::ar, -1),
          coefficient_rows(units, &Arma::ma, 1),
          {}};
}

SeriesFit fit_series(const Grid& values, const SeriesKind& kind, const Execution& execution) {
  return SeriesFitter(values, kind, execution).run();
}

}  // namespace panelroots
