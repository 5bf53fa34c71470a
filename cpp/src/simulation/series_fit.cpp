#include "simulation/series_fit.hpp"

#include <algorithm>

#include "simulation/innovations.hpp"
#include "simulation/mean_reversion.hpp"
#include "simulation/unit_deviations.hpp"

namespace panelroots {

namespace {

/// Splitting a normal spread in two keeps its variance at a reliability of 2/pi.
constexpr double kGroupReliability = 0.6;
constexpr double kLooseFloor = 0.01;
/// Changes with a smaller long-run ratio, that of an MA(1) near -0.8, pass for a stationary
/// series'.
constexpr double kLeastLongRun = 0.17;

/// The lags up to the last whose weight still matters.
int lags_that_matter(const Polynomial& weights) {
  int lags = static_cast<int>(weights.size()) - 1;
  while (lags > 1 && std::abs(weights[lags]) < 0.02) --lags;
  return lags;
}

/// Copies `part` into these columns of `whole`, so that their last rows meet.
void place_columns(const Grid& part, const std::vector<Index>& columns, Grid& whole) {
  for (Index t = 0; t < part.rows; ++t) {
    for (Index c = 0; c < part.cols; ++c)
      whole(whole.rows - part.rows + t, columns[c]) = part(t, c);
  }
}

class SeriesFitter {
 public:
  SeriesFitter(const Grid& values, const SeriesKind& kind, const Execution& execution)
      : values_(values), kind_(kind), execution_(execution), panel_(values) {}

  SeriesFit run() {
    const double effect = panel_.design_effect, count = panel_.count / effect;
    const double periods = std::max(panel_.count / values_.cols, 1.0);
    fit_.effective_units = std::max(values_.cols / effect, 1.0);
    // Noise around a slow walk is all but noise around a mean, which the level would explain.
    const Matrix first = lag_gram(panel_, 1);
    const double bounce = kind_.differences ? -first(0, 1) / first(1, 1) : 0.0;
    const bool wandering = bounce > 0.25 && kind_.may_leave_null &&
                           wanders(values_, kind_.terms + 1, fit_.effective_units);
    const bool noisy_walk = wandering && bounce > 0.4;
    fit_.floor = !kind_.tested ? 0.05
                 : wandering   ? kLeastLongRun
                               : floor_for(periods, fit_.effective_units);
    const ChosenArma chosen =
        choose_arma(values_, panel_,
                    {kind_.differences && !noisy_walk, kind_.terms > 0, count, !kind_.differences});
    shape_ = chosen.shape;
    estimate();
    if (kind_.spread != Spread::none)
      deviations_ = unit_deviations(values_, panel_, bounded(arma_of(shape_, target_), true, 0.1));
    fit_.heterogeneous = !deviations_.empty();
    if (kind_.differences && kind_.spread == Spread::groups &&
        deviations_.reliability > kGroupReliability) {
      const auto groups = two_groups(deviations_.first);
      if (!groups.empty()) return by_groups(groups);
    }
    const bool may_leave_null = kind_.differences && kind_.may_leave_null;
    if (may_leave_null &&
        chosen.reversion >
            (bounce > 0.25 && chosen.shape.empty() ? 0.0 : std::max(8.0, 0.003 * count)))
      return under_alternative(wandering && bounce > 0.35);
    if (shape_.empty() && fit_.heterogeneous) shape_ = {{false, 1, 1}}, estimate();

    Random random(0, Purpose::fit, kind_.stream);
    spare_ = unit_noise(panel_, 2, random);
    noise_ = unit_noise(panel_, values_.rows + kMostPresample, random);
    const Vector coefficients = shape_.empty() ? target_ : without_bias(0.2 / std::sqrt(count));
    const Arma found = arma_of(shape_, coefficients);
    if (kind_.differences) {
      const double ratio = long_run_ratio(with_long_run_floor(found, 0));
      // An AR term and an MA near -1 are just what the changes of a stationary AR(1) look like.
      const bool differenced = bounce > 0.15 && !wandering && at_one(found.ma) < 0.15;
      if (may_leave_null && (ratio < kLeastLongRun || differenced))
        return under_alternative(wanders(values_, kind_.terms + 1, fit_.effective_units));
      fit_.doubtful = wandering && ratio < 1.25 * kLeastLongRun;
    } else {
      // Far beyond the floor lie random walks, which need no warning.
      fit_.doubtful = at_one(found.ar) < fit_.floor && at_one(found.ar) > 0.45 * fit_.floor;
      // Where the panel is large enough to say so, a null that came near them would only cost
      // power.
      const double plain = 1.6 / std::sqrt(periods);
      if (kind_.may_leave_null && at_one(found.ar) < 0.45 * fit_.floor &&
          fit_.floor < 0.74 * plain) {
        fit_.floor = plain;
        fit_.beyond_null = true;
      }
    }
    adopt(coefficients, fit_.floor);
    return std::move(fit_);
  }

 private:
  /// The nearest to cancelling that the panel can still tell from it. A moving average's root is
  /// estimated at the rate T N^(1/4), an autoregression's at T N^(1/2).
  double floor_for(double periods, double units) const {
    if (!kind_.differences) {
      const double reach = kind_.terms > 1 ? 33 : 22;
      return std::clamp(reach / (periods * std::sqrt(units)), 0.02,
                        std::max(0.02, 1.2 / std::sqrt(periods)));
    }
    const double reach = kind_.terms > 0 ? 26 : 16;
    return std::clamp(reach / (periods * std::sqrt(std::sqrt(units))), kLeastLongRun, 0.28);
  }

  /// No null comes near these data, and one that tried would mimic their mean reversion and leave
  /// the test no power. So the dynamics are those beside it (Paparoditis and Politis 2003).
  SeriesFit under_alternative(bool doubtful) const {
    SeriesKind kind = kind_;
    kind.may_leave_null = false;
    kind.spread = std::min(kind.spread, Spread::deviations);
    Grid rest = without_reversion(values_, kind_.terms + 1);
    kind.terms = 1;
    centre_units(rest, panel_.weights);
    SeriesFit fit = fit_series(rest, kind, execution_);
    fit.beyond_null = true;
    fit.doubtful = doubtful;
    return fit;
  }

  /// Units so unlike may not even share a shape, so each group gets a fit of its own.
  SeriesFit by_groups(const std::vector<std::vector<Index>>& groups) {
    SeriesKind kind = kind_;
    kind.spread = Spread::deviations;
    std::vector<SeriesFit> fits;
    for (const std::vector<Index>& units : groups) {
      Grid own(values_.rows, static_cast<Index>(units.size()));
      for (Index t = 0; t < own.rows; ++t) {
        for (Index c = 0; c < own.cols; ++c) own(t, c) = values_(t, units[c]);
      }
      kind.stream += 1000;
      fits.push_back(fit_series(own, kind, execution_));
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
    // The first group is the one that bounces back more, and so the one at risk.
    fit_.pooled = fits[groups[1].size() > groups[0].size()].pooled;
    fit_.grouped = true;
    fit_.floor = fits[0].floor;
    fit_.doubtful = fits[0].doubtful;
    fit_.beyond_null = fits[0].beyond_null || fits[1].beyond_null;
    return std::move(fit_);
  }

  void estimate() {
    reach_ = longest_reach(values_.rows);
    const Arma shaped = arma_of(shape_, Vector::Zero(shape_.size()));
    if (shaped.ma.size() == 1) reach_ = static_cast<int>(shaped.ar.size()) - 1;
    target_ = estimate_arma(shape_, lag_gram(panel_, reach_));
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
    fit_.residuals = arma_residuals(values_, panel_, fit_.units, noise_);
    fit_.innovations = fit_.residuals;
    restore_deterministics(fit_.innovations, panel_.weights, kind_.terms, spare_);
    for (double& e : fit_.innovations.values) e = std::isnan(e) ? 0.0 : e;
    if (!kind_.independent_units) fit_.scores = scores(coefficients);
  }

  /// To first order, an estimate moves with the sum of e(t) times a filter of the earlier e.
  std::vector<SignScore> scores(const Vector& coefficients) const {
    if (shape_.empty()) return {};
    const int most = static_cast<int>(std::min<Index>(values_.rows - 1, 26));
    std::vector<Polynomial> filters;
    int lags = 1;
    const Arma now = arma_of(shape_, coefficients);
    for (Index c = 0; c < coefficients.size(); ++c) {
      const Arma moved = arma_of(shape_, coefficients + Vector::Unit(coefficients.size(), c));
      const auto side = shape_[c].moving_average ? &Arma::ma : &Arma::ar;
      Polynomial change = moved.*side;
      for (std::size_t j = 0; j < change.size(); ++j) change[j] -= (now.*side)[j];
      filters.push_back(expansion(change, fit_.pooled.*side, most));
      lags = std::max(lags, lags_that_matter(filters.back()));
    }
    const Index lead = fit_.innovations.rows - values_.rows;
    Grid z = fit_.innovations;
    for (Index t = 0; t < z.rows; ++t) {
      for (Index i = 0; i < z.cols; ++i) z(t, i) /= panel_.scales[i] > 0 ? panel_.scales[i] : 1.0;
    }
    const Grid products = period_products(z, z, lags);
    std::vector<SignScore> found;
    for (const Polynomial& filter : filters) {
      Grid& out = found.emplace_back(SignScore{Grid(z.rows, lags)}).products;
      for (Index t = lead; t < z.rows; ++t) {
        for (int k = 1; k <= lags; ++k)
          out(t, k - 1) = panel_.weights[t - lead] * filter[k] * products(t, k);
      }
    }
    return found;
  }

  /// What the estimator finds, on average, in panels drawn from the present fit. Their signs keep
  /// the scores near zero, so a few panels are enough.
  Vector estimate_in_draws() const {
    const std::vector<Component> components{fit_.component()};
    const SignLaw law(fit_.innovations.rows, 1, fit_.scores);
    const Index draws = std::clamp<Index>(static_cast<Index>(1e5 / panel_.count), 3, 12);
    Matrix gram = Matrix::Zero(reach_ + 1, reach_ + 1);
    for (Index d = 0; d < draws; ++d) {
      if (execution_.monitor) execution_.monitor->poll();
      Random random(1 + kind_.stream, Purpose::fit, d);
      const Grid signs = law.draw_columns(random, kind_.independent_units ? values_.cols : 1);
      const Grid steps = std::move(signed_steps(components, signs)[0]);
      Grid drawn = values_;
      const double* step = steps.row(steps.rows - drawn.rows);
      for (double& value : drawn.values) value = 0 * value + *step++;
      if (kind_.reduce) drawn = kind_.reduce(std::move(drawn));
      if (!kind_.reduce && kind_.terms > 0) centre_units(drawn, panel_.weights);
      gram += lag_gram(ScaledPanel(drawn, panel_.weights), reach_);
    }
    return estimate_arma(shape_, gram);
  }

  /// The coefficients whose draws give the estimates that the data gave (indirect inference).
  Vector without_bias(double tolerance) {
    Vector coefficients = target_, step, before;
    for (int iteration = 0; iteration < 6; ++iteration) {
      adopt(coefficients, kLooseFloor);
      const Vector found = estimate_in_draws(), gap = target_ - found;
      // The secant along the last step, where the estimate follows the truth only in part.
      const double response = iteration > 0 ? dot(step, found - before) / sum_of_squares(step) : 1;
      step = gap / std::clamp(response, 0.4, 1.0);
      if (!step.allFinite()) break;
      step *= std::min(1.0, 0.25 / step.norm());
      before = found;
      coefficients += step;
      if (gap.norm() < std::max(tolerance, 1e-3) || (iteration > 0 && response < 0.1)) break;
    }
    return coefficients;
  }

  const Grid& values_;
  const SeriesKind& kind_;
  const Execution& execution_;
  ScaledPanel panel_;
  ArmaShape shape_;
  int reach_ = 0;
  Vector target_;
  UnitDeviations deviations_;
  Grid noise_, spare_;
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

Component SeriesFit::component() const {
  return {innovations,
          coefficient_rows(units, &Arma::ar, -1),
          coefficient_rows(units, &Arma::ma, 1),
          {}};
}

SeriesFit fit_series(const Grid& values, const SeriesKind& kind, const Execution& execution) {
  return SeriesFitter(values, kind, execution).run();
}

}  // namespace panelroots
