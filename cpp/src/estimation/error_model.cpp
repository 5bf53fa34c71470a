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

/// The coefficients of the last column on the others, for all units together.
Vector pooled_coefficients(const std::vector<Matrix>& units) {
  const Index size = units[0].cols() - 1;
  Matrix sum = Matrix::Zero(size + 1, size + 1);
  for (const Matrix& own : units) sum += own;
  // The ridge passes over a pooled term that is zero, as the lead of a dummy can be.
  sum.diagonal().array() += 1e-10 * sum(size, size);
  return solve(sum.topLeftCorner(size, size), sum.col(size).head(size));
}

}  // namespace

/// With u from the slopes of a static regression, over the size of the unit's changes in it.
struct ErrorModel::UnitRegression {
  UnitRegression(const ErrorModel& model, Index i, const Matrix& y) {
    const UnitDesign& design = model.designs_[i];
    slopes = design.slopes(design.basis.purged(design.at(y.col(i))).col(0));
    const Matrix own = model.dynamics(i, y.col(i) - model.explained(i, slopes));
    Matrix left = model.purged(i, own);
    scale = std::max(left.rightCols(1).norm(), 1e-8 * own.rightCols(1).norm()) /
            std::sqrt(design.degrees());
    if (!(scale > 0)) throw fitted_exactly();
    const Index others = model.change_count_, size = others + own.cols();
    columns.resize(own.rows(), size), products.resize(size, size);
    columns.leftCols(others) = model.changes(i), columns.rightCols(own.cols()) = own / scale;
    left /= scale;
    const Matrix mixed = cross(columns.leftCols(others), left);
    products.topLeftCorner(others, others) = model.change_products_[i];
    products.topRightCorner(others, own.cols()) = mixed;
    products.bottomLeftCorner(own.cols(), others) = mixed.transpose();
    products.bottomRightCorner(own.cols(), own.cols()) = gram(left);
  }

  Vector slopes;
  double scale;
  Matrix columns;   ///< the changes of x, and then the dynamics of u
  Matrix products;  ///< of those, purged of the unit's own terms and x
};

ErrorModel::ErrorModel(const EstimationData& data, std::vector<CommonTerm> common, bool to_changes,
                       int lags)
    : responds(to_changes), data_(data), change_products_(data.units()) {
  for (CommonTerm& term : common) term.lags = 1;
  designs_ = unit_designs(data, {0, responds, 1, std::move(common)}, true);
  Index degrees = 0;
  for (const UnitDesign& design : designs_) degrees += design.degrees();
  const Index each = responds ? 2 * data.regressors() : 0;
  lags_ = std::max(lags, cube_root_lags(data) / 2);
  while (lags_ > 0 && 4 * (1 + lags_ * (1 + each)) > degrees) --lags_;
  change_count_ = lags_ * each;
  data.for_each_unit([&](Index i) { change_products_[i] = gram(purged(i, changes(i))); });
}

Matrix ErrorModel::changes(Index unit) const {
  const UnitDesign& design = designs_[unit];
  Matrix z(design.size(), change_count_);
  for (Index j = 0, column = 0; column < z.cols(); ++j) {
    Vector dx(data_.periods() + 2 * lags_);
    for (Index t = 0; t < dx.size(); ++t) dx[t] = change_at(data_.x_of(j, unit), t - lags_);
    const Vector now = design.at(dx, -lags_);
    const double deviation = (now.array() - now.mean()).matrix().norm() / std::sqrt(now.size());
    dx *= deviation > 1e-9 * std::abs(now.mean()) ? 1 / deviation : 0;
    for (int lag = 1; lag <= lags_; ++lag)
      z.col(column++) = design.at(dx, lag - lags_), z.col(column++) = design.at(dx, -lag - lags_);
  }
  return z;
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

std::vector<Matrix> ErrorModel::products(const Matrix& y, const Execution& execution) const {
  std::vector<Matrix> found(data_.units());
  for_each_unit(data_.units(), data_.periods(), execution,
                [&](Index i) { found[i] = UnitRegression(*this, i, y).products; });
  return found;
}

double ErrorModel::pooled_speed(const Matrix& y, const Execution& execution) const {
  return pooled_coefficients(products(y, execution))[change_count_];
}

ErrorModel::Fit ErrorModel::fit(const Matrix& y, const Execution& execution) const {
  const Index units = data_.units(), level = change_count_;
  const std::vector<Matrix> moments = products(y, execution);
  const Vector pooled = pooled_coefficients(moments);
  Fit fit{std::vector<UnitSlopes>(units),
          Vector(units),
          Vector(units),
          pooled[level],
          pooled.tail(lags_),
          pooled.head(level),
          std::vector<Vector>(units)};
  Vector to_error(pooled.size() + 1);
  to_error << -pooled, 1;

  // Each unit's own departure from the pooled speed, and the true variance of those departures.
  Vector departures(units), variances(units);
  for (Index i = 0; i < units; ++i) {
    const Vector with_error = moments[i].lazyProduct(to_error);
    const double level_ss = std::max(moments[i](level, level), 1e-10);
    departures[i] = with_error[level] / level_ss;
    variances[i] = std::max(with_error.dot(to_error) / designs_[i].degrees(), 1e-10) / level_ss;
  }
  const double between = std::max(0.0, (departures.array().square() / variances.array() - 1).sum() /
                                           variances.cwiseInverse().sum());
  for_each_unit(units, data_.periods(), execution, [&](Index i) {
    const UnitDesign& design = designs_[i];
    const UnitRegression own(*this, i, y);
    const double speed = fit.speeds[i] = bounded_speed(
        fit.speed + departures[i] * between / (between + variances[i]), design.size());
    const Vector left =
        own.scale * (product(own.columns, to_error) - (speed - fit.speed) * own.columns.col(level));
    const Vector& e = fit.residuals[i] = purged(i, left);
    fit.deviations[i] = own.scale;
    fit.units[i] = {own.slopes - design.slopes(left) / speed,
                    sum_of_squares(e) / design.degrees() / (speed * speed) * design.inverse};
  });
  return fit;
}

ErrorModel::Process::Process(const ErrorModel& model, const Fit& fit, double slower)
    : speeds(fit.speeds), model_(model), explained_(model.data_.y), lags_(fit.lags) {
  stabilise(lags_);
  for (Index i = 0; i < speeds.size(); ++i) {
    const UnitDesign& design = model.designs_[i];
    speeds[i] = bounded_speed(speeds[i] + slower, design.size());
    explained_.col(i) = model.explained(i, fit.units[i].slopes);
    const Matrix own = model.dynamics(i, model.data_.y.col(i) - explained_.col(i));
    const Vector moved = fit.deviations[i] * product(model.changes(i), fit.responses);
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
  u += explained_;
  return u;
}

double ErrorModel::Process::effective_rows() const {
  Vector variance = Vector::Zero(explained_.rows()), units = variance;
  for (std::size_t i = 0; i < shocks_.size(); ++i) {
    const std::vector<int>& rows = model_.designs_[i].rows;
    const double mean_square = sum_of_squares(shocks_[i]) / rows.size();
    for (std::size_t r = 0; r < rows.size(); ++r) {
      variance[rows[r]] += shocks_[i][r] * shocks_[i][r] / mean_square;
      ++units[rows[r]];
    }
  }
  // Products of neighbours stand in for squares, which chance alone would inflate.
  const auto square = [](const Vector& v) {
    return dot(v.head(v.size() - 1), v.tail(v.size() - 1));
  };
  return model_.mean_rows() * std::fmin(1, square(units) / square(variance));
}

ErrorModel::Process ErrorModel::calibrated(const Fit& found) const {
  const Index draws = std::clamp<Index>(20'000 / data_.y.size(), 1, 32);
  double slower = 0;
  for (int round = 0; round < 3; ++round) {
    const Process process(*this, found, slower);
    for (Index r = 0; r < draws; ++r) {
      Random random(data_.inference.seed, Purpose::fit, r);
      slower += (found.speed - pooled_speed(process.draw(signs(random)), data_.execution)) / draws;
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
