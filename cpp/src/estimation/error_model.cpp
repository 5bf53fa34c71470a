#include "estimation/error_model.hpp"

#include "linalg/least_squares.hpp"
#include "regression/stability.hpp"

namespace panelroots {

namespace {

/// A speed times the unit's length is at most minus this.
constexpr double kLeastReturns = 2;
/// A row that the own terms fit exactly says nothing of its error, so 1 - leverage has this floor.
constexpr double kLeastFreedom = 0.1;

/// A change that was not observed is expected to be zero, so no row is lost to a lead or a lag.
double change_at(const VectorRef& levels, Index t) {
  const double change = t < 1 || t >= levels.size() ? 0 : levels[t] - levels[t - 1];
  return std::isnan(change) ? 0 : change;
}

double bounded_speed(double speed, Index rows) {
  return std::clamp(speed, -1.8, -kLeastReturns / std::max<double>(rows, 2));
}

}  // namespace

ErrorModel::ErrorModel(const EstimationData& data, std::vector<CommonTerm> common, bool to_changes,
                       int lags)
    : responds(to_changes), data_(data), changes_(data.units()), purged_changes_(data.units()) {
  for (CommonTerm& term : common) term.lags = 1;
  designs_ = unit_designs(data, {0, responds, 1, std::move(common)}, true);
  Index degrees = 0;
  for (const UnitDesign& design : designs_) degrees += design.degrees();
  const Index each = responds ? 2 * data.regressors() : 0;
  lags_ = std::max(lags, cube_root_lags(data) / 2);
  while (lags_ > 0 && 4 * (1 + lags_ * (1 + each)) > degrees) --lags_;
  data.for_each_unit([&](Index i) {
    const UnitDesign& design = designs_[i];
    Matrix& z = changes_[i] = Matrix(design.size(), lags_ * each);
    for (Index j = 0, column = 0; column < z.cols(); ++j) {
      const auto x = data.x_of(j, i);
      const auto changes = [&](int lag) {
        return Vector(Vector::NullaryExpr(
            design.size(), [&](Index r) { return change_at(x, design.rows[r] - lag); }));
      };
      const Vector now = changes(0);
      const double deviation = (now.array() - now.mean()).matrix().norm() / std::sqrt(now.size());
      const double factor = deviation > 1e-9 * std::abs(now.mean()) ? 1 / deviation : 0;
      for (int lag = 1; lag <= lags_; ++lag)
        z.col(column++) = factor * changes(lag), z.col(column++) = factor * changes(-lag);
    }
    purged_changes_[i] = purged(i, z);
  });
}

Matrix ErrorModel::purged(Index unit, const MatrixRef& values) const {
  const UnitDesign& design = designs_[unit];
  Matrix rest = design.basis.purged(values);
  return rest - design.x.lazyProduct(Matrix(design.inverse.lazyProduct(cross(design.x, rest))));
}

Vector ErrorModel::explained(Index unit, const Vector& slopes) const {
  Vector sum = Vector::Zero(data_.periods());
  for (Index j = 0; j < slopes.size(); ++j) sum += slopes[j] * data_.x_of(j, unit);
  return sum;
}

Matrix ErrorModel::dynamics(Index unit, const Vector& u) const {
  const UnitDesign& design = designs_[unit];
  Matrix z(design.size(), lags_ + 2);
  for (Index r = 0; r < z.rows(); ++r) {
    const Index t = design.rows[r];
    z(r, 0) = u[t - 1], z(r, lags_ + 1) = u[t] - u[t - 1];
    for (int lag = 1; lag <= lags_; ++lag) z(r, lag) = change_at(u, t - lag);
  }
  return z;
}

ErrorModel::Fit ErrorModel::fit(const Matrix& y, const Execution& execution) const {
  const Index units = data_.units(), others = changes_[0].cols(), size = lags_ + 1 + others;
  Fit fit{
      std::vector<UnitSlopes>(units), Vector(units), Vector(units), {}, std::vector<Vector>(units)};
  // Each unit's regressors and then du, over its scale: as they are, and purged.
  std::vector<Matrix> raw(units), rest(units);
  Vector scales(units);
  for_each_unit(units, data_.periods(), execution, [&](Index i) {
    const UnitDesign& design = designs_[i];
    const Vector& start = fit.units[i].slopes =
        design.slopes(design.basis.purged(design.at(y.col(i))).col(0));
    const Matrix own = dynamics(i, y.col(i) - explained(i, start)), left = purged(i, own);
    scales[i] = std::max(left.col(lags_ + 1).norm(), 1e-8 * own.col(lags_ + 1).norm()) /
                std::sqrt(design.degrees());
    if (!(scales[i] > 0)) throw fitted_exactly();
    raw[i].resize(own.rows(), size + 1), rest[i].resize(own.rows(), size + 1);
    raw[i] << own.leftCols(lags_ + 1) / scales[i], changes_[i], own.rightCols(1) / scales[i];
    rest[i] << left.leftCols(lags_ + 1) / scales[i], purged_changes_[i],
        left.rightCols(1) / scales[i];
  });
  Matrix products = Matrix::Zero(size + 1, size + 1);
  for (const Matrix& z : rest) products += gram(z);
  // The ridge passes over a pooled term that is zero, as the lead of a dummy can be.
  products.diagonal().array() += 1e-10 * products(size, size);
  fit.pooled = solve(products.topLeftCorner(size, size), products.col(size).head(size));

  // Each unit's own departure from the pooled speed, and the true variance of those departures.
  Vector departures(units), variances(units);
  for (Index i = 0; i < units; ++i) {
    Vector& e = fit.residuals[i] =
        rest[i].col(size) - rest[i].leftCols(size).lazyProduct(fit.pooled);
    const double level_ss = std::max(sum_of_squares(rest[i].col(0)), 1e-10);
    departures[i] = dot(rest[i].col(0), e) / level_ss;
    variances[i] = std::max(sum_of_squares(e) / designs_[i].degrees(), 1e-10) / level_ss;
  }
  const double between = std::max(0.0, (departures.array().square() / variances.array() - 1).sum() /
                                           variances.cwiseInverse().sum());
  for (Index i = 0; i < units; ++i) {
    const UnitDesign& design = designs_[i];
    Vector coefficients = fit.pooled;
    const double speed = fit.speeds[i] = coefficients[0] = bounded_speed(
        fit.pooled[0] + departures[i] * between / (between + variances[i]), design.size());
    Vector& e = fit.residuals[i];
    e = scales[i] * (e - (speed - fit.pooled[0]) * rest[i].col(0));
    fit.deviations[i] = scales[i];
    const Vector left = raw[i].col(size) - raw[i].leftCols(size).lazyProduct(coefficients);
    fit.units[i].slopes -= scales[i] / speed * design.slopes(left);
    fit.units[i].covariance =
        sum_of_squares(e) / design.degrees() / (speed * speed) * design.inverse;
  }
  return fit;
}

ErrorModel::Process::Process(const ErrorModel& model, const Fit& fit, double slower)
    : speeds(fit.speeds),
      model_(model),
      explained_(model.data_.y),
      lags_(fit.pooled.segment(1, model.lags_)) {
  stabilise(lags_);
  for (Index i = 0; i < speeds.size(); ++i) {
    const UnitDesign& design = model.designs_[i];
    speeds[i] = bounded_speed(speeds[i] + slower, design.size());
    explained_.col(i) = model.explained(i, fit.units[i].slopes);
    const Matrix own = model.dynamics(i, model.data_.y.col(i) - explained_.col(i));
    const Vector moved =
        fit.deviations[i] * product(model.changes_[i], fit.pooled.tail(model.changes_[i].cols()));
    const Vector left = own.rightCols(1) - speeds[i] * own.col(0) -
                        product(own.middleCols(1, model.lags_), lags_) - moved;
    fixed_.push_back(moved + left - design.basis.purged(left));
    const Vector leverage =
        design.basis.columns().rowwise().squaredNorm() +
        product(design.x, design.inverse).cwiseProduct(design.x).rowwise().sum();
    shocks_.push_back(fit.residuals[i].array() / (1 - leverage.array()).max(kLeastFreedom).sqrt());
  }
}

/// The units' own terms are fitted anew to the errors that these slopes leave.
ErrorModel::Process ErrorModel::Process::with_slope_moved(Index j, double step) const {
  Process moved = *this;
  for (Index i = 0; i < speeds.size(); ++i) {
    const Vector shift = step * model_.data_.x_of(j, i);
    const Matrix own = model_.dynamics(i, shift);
    const Vector left =
        own.rightCols(1) - speeds[i] * own.col(0) - product(own.middleCols(1, model_.lags_), lags_);
    moved.explained_.col(i) += shift;
    moved.fixed_[i] -= left - model_.designs_[i].basis.purged(left);
  }
  return moved;
}

Vector ErrorModel::signs(Random& random) const {
  Vector drawn(data_.periods());
  for (double& sign : drawn) sign = random.bits() >> 63 ? 1 : -1;
  return drawn;
}

Matrix ErrorModel::Process::draw(const Vector& signs) const {
  Matrix u = model_.data_.y - explained_;
  for (Index i = 0; i < u.cols(); ++i) {
    const std::vector<int>& rows = model_.designs_[i].rows;
    for (std::size_t r = 0; r < rows.size(); ++r) {
      const Index t = rows[r];
      double now = (1 + speeds[i]) * u(t - 1, i) + fixed_[i][r] + signs[t] * shocks_[i][r];
      for (Index lag = 1; lag <= lags_.size(); ++lag)
        now += lags_[lag - 1] * change_at(u.col(i), t - lag);
      u(t, i) = now;
    }
  }
  return u + explained_;
}

ErrorModel::Process ErrorModel::calibrated(const Fit& found) const {
  const Index draws = std::clamp<Index>(20'000 / data_.y.size(), 1, 32);
  double slower = 0;
  for (int round = 0; round < 3; ++round) {
    const Process process(*this, found, slower);
    for (Index r = 0; r < draws; ++r) {
      Random random(data_.inference.seed, Purpose::fit, r);
      slower +=
          (found.pooled[0] - fit(process.draw(signs(random)), data_.execution).pooled[0]) / draws;
    }
  }
  return {*this, found, slower};
}

double ErrorModel::mean_rows() const {
  double rows = 0;
  for (const UnitDesign& design : designs_) rows += static_cast<double>(design.size());
  return rows / data_.units();
}

void check_reversion(Estimate& estimate, const ErrorModel& model,
                     const ErrorModel::Process& process) {
  if (-process.speeds.mean() * model.mean_rows() >= 1.5 * kLeastReturns) return;
  estimate.cautions.push_back(
      "The errors barely return to zero within the sample, so y and x may not be cointegrated, "
      "and the slopes and their intervals may then mean nothing. " +
      std::string(process.speeds.size() < 3
                      ? "Test with johansen_fisher."
                      : "Test with pedroni; if a common trend is missing from x, use cce."));
}

}  // namespace panelroots
