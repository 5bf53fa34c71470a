#include "estimation/bootstrap.hpp"

namespace panelroots {

namespace {

/// Of the default number of replications, and the cells that they may cost in all.
constexpr Index kFewestSlopeReps = 99, kMostSlopeReps = 799, kSlopeCells = 2'000'000;
/// The bootstrap takes the size and the dynamics of the shocks as known. Student's t allows for
/// their error, with this share of the periods as the degrees of freedom of that part of the
/// variance.
constexpr double kDegreesPerPeriod = 1.0 / 3;
/// One replication in this many is run again with other slopes, and with speeds that are this share
/// faster, to measure how the estimate responds.
constexpr Index kDrawsPerResponse = 8;
constexpr double kFaster = 0.25;
constexpr Index kPilotPairs = 4;

/// One coefficient in one replication. Its error has two parts: what the draw does to the estimate,
/// and what another sample of units would, if their true slopes differ. The units' contributions
/// to these are a, from the draw, and b, which are the data's with random signs.
struct SlopeDraw {
  double estimate = kMissing, variance = 0, sum_b = 0, aa = 0, ab = 0, bb = 0;
  double to_slope = kMissing, to_speed = kMissing;  ///< its responses; the second is to the log
  double slope = kMissing;                          ///< as the model fits it
  double speed = kMissing;                          ///< likewise, over the true one
};

/// The signs follow the ranks, so that the order of the units does not matter.
Vector with_random_signs(Vector values, Random& random) {
  std::vector<double*> ranked;
  for (double& value : values) ranked.push_back(&value);
  std::sort(ranked.begin(), ranked.end(),
            [](double* p, double* q) { return std::abs(*p) < std::abs(*q); });
  for (double* value : ranked) *value *= random.bits() >> 63 ? 1 : -1;
  return values;
}

DataError nothing_to_draw() {
  return {Cause::no_variation, "leaves too little error to draw replications from"};
}

/// The finite values of `of` over the draws, in order.
template <class Of>
Vector sorted(const std::vector<SlopeDraw>& draws, Of of) {
  std::vector<double> values;
  for (const SlopeDraw& draw : draws) {
    if (const double value = of(draw); std::isfinite(value)) values.push_back(value);
  }
  if (values.empty()) throw nothing_to_draw();
  std::sort(values.begin(), values.end());
  return Eigen::Map<Vector>(values.data(), static_cast<Index>(values.size()));
}

/// Each unit's median contribution in a few pairs of draws. The rest of it is chance.
Matrix usual_contributions(const EstimationData& data, const ErrorModel& model,
                           const ErrorModel::Process& process, const Refit& refit) {
  std::vector<Matrix> pilots(2 * kPilotPairs);
  parallel_for(2 * kPilotPairs, 1, data.execution, [&](Index r, Index, int) {
    Random random(data.inference.seed, Purpose::fit, r / 2);
    try {
      pilots[r] = refit(process.draw(model.signs(random) * (r % 2 == 0 ? 1 : -1))).contributions;
    } catch (const DataError&) {  // degenerate by chance
    }
  });
  const auto end =
      std::remove_if(pilots.begin(), pilots.end(), [](const Matrix& m) { return m.size() == 0; });
  if (end == pilots.begin()) throw nothing_to_draw();
  return Matrix::NullaryExpr(data.regressors(), data.units(), [&](Index j, Index i) {
    return median_of(
        Vector::NullaryExpr(end - pilots.begin(), [&](Index r) { return pilots[r](j, i); }));
  });
}

/// The error of coefficient j, whose true value in the draws is `truth`.
SlopeError error_of(const std::vector<SlopeDraw>& draws, const PanelSlopes& found, double truth,
                    Index j, double rows, bool responds) {
  const auto median = [&](double SlopeDraw::* field) {
    return median_of(sorted(draws, [&](const SlopeDraw& d) { return d.*field + 0 * d.estimate; }));
  };
  const double expected = median(&SlopeDraw::estimate);
  // The share of the units' spread that their errors do not explain is a true difference.
  const double spread = found.contributions.row(j).squaredNorm();
  const double chance = median(&SlopeDraw::aa);
  const double differ = spread > chance ? std::sqrt(1 - chance / spread) : 0;
  const auto studentised = [&](const SlopeDraw& d, double further_error) {
    return std::abs(d.estimate - expected + differ * d.sum_b + further_error) /
           std::sqrt(d.variance + d.aa + differ * (2 * d.ab + differ * d.bb));
  };
  const Vector ratios = sorted(draws, [&](const SlopeDraw& d) { return studentised(d, 0); });
  const double critical =
      ratios[std::min<Index>(ratios.size() - 1, std::lround(0.95 * (ratios.size() + 1)) - 1)];
  const double noise = std::sqrt(found.variance[j] + spread) * critical / normal_quantile(0.975);
  if (2 * ratios.size() < static_cast<Index>(draws.size()) || !(noise > 0)) throw nothing_to_draw();
  // Satterthwaite's (1946) rule, with the part that comes from the slopes' spread taken as exact.
  const double from_shocks = std::max(1 - differ * differ * spread / (noise * noise), 0.1);
  const double degrees =
      std::max<double>(kFewestDegrees, kDegreesPerPeriod * rows / (from_shocks * from_shocks));
  if (!responds) return {0, noise, degrees};

  // The correction rests on the fitted slope and speed, and so carries their errors.
  const double missed = 1 - std::min(median(&SlopeDraw::to_slope), 1.0);
  const double to_speed = median(&SlopeDraw::to_speed), speed = median(&SlopeDraw::speed);
  const auto corrected = [&](const SlopeDraw& d) {
    return studentised(d, missed * (d.slope - truth) - to_speed * (d.speed - speed));
  };
  // The product with zero keeps to the same draws.
  const auto plain = [&](const SlopeDraw& d) { return studentised(d, 0 * d.speed); };
  const double widened = sorted(draws, corrected).mean() / sorted(draws, plain).mean();
  return {expected - truth, noise * widened, degrees};
}

}  // namespace

std::vector<double> add_bootstrap_errors(Estimate& estimate, const EstimationData& data,
                                         const ErrorModel& model, const Weights& weights,
                                         const PanelSlopes& found, const Refit& refit,
                                         bool shared) {
  const Index k = data.regressors(), asked = data.inference.reps;
  if (asked != 0 && (asked < kMinReps || asked > kMaxReps))
    throw OptionError("reps", "must lie between 19 and 10,000,000");
  const Index reps =
      asked > 0 ? asked : std::clamp(kSlopeCells / data.y.size(), kFewestSlopeReps, kMostSlopeReps);

  ErrorModel::Fit fit = model.fit(data.y, data.execution);
  for (UnitSlopes& unit : fit.units) unit.slopes = shared ? found.estimate : unit.slopes;
  const Vector truth = weights.combine(fit.units).estimate;
  const ErrorModel::Process process = model.calibrated(fit);
  // A standard error away from zero, so that the signs of the variables do not matter.
  const Vector step = (found.variance + found.spread().diagonal())
                          .cwiseSqrt()
                          .cwiseProduct(found.estimate.cwiseSign());
  std::vector<ErrorModel::Process> moved;  // in each slope, and last in the speeds
  for (Index j = 0; model.responds && j < k; ++j)
    moved.push_back(process.with_slope_moved(j, step[j]));
  fit.speeds = (1 + kFaster) * process.speeds;
  if (model.responds) moved.emplace_back(model, fit, 0);
  fit.residuals.clear();

  const Matrix expected = usual_contributions(data, model, process, refit);

  std::vector<std::vector<SlopeDraw>> draws(k, std::vector<SlopeDraw>(reps));
  std::vector<double> heterogeneity(reps, kMissing);
  data.execution.monitor->start(reps);
  parallel_for(reps, 1, data.execution, [&](Index r, Index, int) {
    // Replications come in pairs of opposite signs, so that the seed hardly moves the correction.
    Random of_pair(data.inference.seed, Purpose::bootstrap, r / 2),
        own(data.inference.seed, Purpose::bootstrap, reps + r);
    const Vector signs = model.signs(of_pair) * (r % 2 == 0 ? 1 : -1);
    data.execution.monitor->advance(1);
    try {
      const Matrix y = process.draw(signs);
      const PanelSlopes drawn = refit(y);
      heterogeneity[r] = drawn.heterogeneity;
      for (Index j = 0; j < k; ++j) {
        const Vector a = (drawn.contributions - expected).row(j);
        const Vector signed_gaps = with_random_signs(found.contributions.row(j), own);
        const Vector b = signed_gaps.array() - signed_gaps.mean();
        draws[j][r] = {drawn.estimate[j], drawn.variance[j], signed_gaps.sum(),
                       sum_of_squares(a), dot(a, b),         sum_of_squares(b)};
      }
      if (!model.responds || r % kDrawsPerResponse != 0) return;
      const Vector sped = refit(moved[k].draw(signs)).estimate - drawn.estimate;
      const ErrorModel::Fit again = model.fit(y, {});
      const Vector slopes = shared ? drawn.estimate : weights.combine(again.units).estimate;
      for (Index j = 0; j < k; ++j) {
        SlopeDraw& draw = draws[j][r];
        draw.to_slope = (refit(moved[j].draw(signs)).estimate[j] - draw.estimate) / step[j];
        draw.to_speed = sped[j] / std::log1p(kFaster);
        draw.slope = slopes[j], draw.speed = again.speed / process.speeds.mean();
      }
    } catch (const DataError&) {  // degenerate by chance, as when a pegged unit draws only zeros
    }
  });

  const double rows = process.effective_rows();
  for (Index j = 0; j < k; ++j)
    estimate.errors[j] = error_of(draws[j], found, truth[j], j, rows, model.responds);
  estimate.reps = reps;
  if (model.responds) check_reversion(estimate, model, process);
  return heterogeneity;
}

}  // namespace panelroots
