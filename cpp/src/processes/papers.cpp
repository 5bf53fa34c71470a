#include <algorithm>
#include <cmath>

#include "distributions/random.hpp"
#include "linalg/dense.hpp"
#include "panelroots/simulate.hpp"

namespace panelroots::simulate {

namespace {

constexpr Index kDiscarded = 50;  // periods, as in the papers
constexpr double kMaxCells = 1e9;

void require(bool holds, const char* option, const char* reason) {
  if (!holds) throw OptionError(option, reason);
}

/// A process under construction: `extra` periods come first and are dropped at the end.
class Builder {
 public:
  Builder(const Shape& shape, Index extra, int copies = 1)
      : random(shape.seed, Purpose::process), units(shape.units), extra_(extra) {
    require(shape.units >= 1, "Shape::units", "must be at least 1");
    require(shape.periods >= 1, "Shape::periods", "must be at least 1");
    require(1.0 * copies * shape.units * (1.0 * shape.periods + extra) <= kMaxCells, "Shape::units",
            "or the number of periods must be lower: the panel would have more than 1e9 values");
    periods = shape.periods + extra;
  }

  /// One draw a unit, as a row.
  Grid uniform(double low, double high) {
    Grid row(1, units);
    for (double& value : row.values) value = random.uniform(low, high);
    return row;
  }
  Grid signed_ar(int sign) { return uniform(0.2 * sign, 0.4 * sign); }
  Grid noise() { return random.normal_grid(periods, units); }
  Grid common() { return random.normal_grid(periods, 1); }

  /// Noise whose variances are uniform on [0.5, 1.5].
  Grid uneven_noise() {
    Grid e = noise(), deviation = uniform(0.5, 1.5);
    for (double& value : deviation.values) value = std::sqrt(value);
    update(e, [&](Index t, Index i) { return e(t, i) * deviation(0, i); });
    return e;
  }

  template <class Value>
  void update(Grid& grid, Value value) const {
    for (Index t = 0; t < periods; ++t) {
      for (Index i = 0; i < units; ++i) grid(t, i) = value(t, i);
    }
  }

  void add_factor(Grid& grid, const Grid& factor, const Grid& loadings) const {
    update(grid, [&](Index t, Index i) { return grid(t, i) + loadings(0, i) * factor(t, 0); });
  }

  /// An AR(1) that keeps the variance of its innovations.
  void colour(Grid& grid, const Grid& ar) const {
    update(grid, [&](Index t, Index i) { return grid(t, i) * std::sqrt(1 - ar(0, i) * ar(0, i)); });
    recolour_rows(grid, ar);
  }

  /// Adds the intercept or trend of both Pesaran papers, and integrates with `root`.
  void integrate(Grid& u, const Grid& root, const Grid& level, bool trend) {
    const Grid drift = uniform(0, 0.02), slope = uniform(0, 0.02);
    update(u, [&](Index t, Index i) {
      const double pull = 1 - root(0, i);
      return u(t, i) +
             (trend ? drift(0, i) + pull * slope(0, i) * (t - extra_ + 1) : pull * level(0, i));
    });
    recolour_rows(u, root);
  }

  Grid finish(Grid grid) const {
    grid.values.erase(grid.values.begin(), grid.values.begin() + extra_ * grid.cols);
    grid.rows -= extra_;
    return grid;
  }

  Random random;
  Index units, periods;

 private:
  Index extra_;
};

/// A root of a correlation matrix near one with off-diagonal entries uniform on [0, 0.8].
Matrix random_correlation_root(Random& random, Index units) {
  Matrix target = Matrix::Identity(units, units);
  for (Index i = 0; i < units; ++i) {
    for (Index j = 0; j < i; ++j) target(i, j) = target(j, i) = random.uniform(0, 0.8);
  }
  const Spectrum spectrum = symmetric_spectrum(target);
  const Matrix scaled = spectrum.vectors * spectrum.values.cwiseMax(1e-4).cwiseSqrt().asDiagonal();
  // The symmetric root does not depend on the signs of the eigenvectors.
  Matrix root = product(scaled, spectrum.vectors.transpose());
  for (Index i = 0; i < units; ++i) root.row(i).normalize();
  return root;
}

}  // namespace

Grid autoregressive(const Shape& shape, const Autoregression& p) {
  require(std::abs(p.root) <= 2, "root", "must lie between -2 and 2");
  require(p.share >= 0 && p.share <= 1, "share", "must lie between 0 and 1");
  require(std::abs(p.ar) < 1, "ar", "must lie strictly between -1 and 1");
  require(std::isfinite(p.factor), "factor", "must be finite");
  require(std::isfinite(p.late_scale), "late_scale", "must be finite");
  require(p.tail_degrees >= 0 && p.tail_degrees <= 100, "tail_degrees",
          "must lie between 1 and 100");
  require(p.burn_in >= 0, "burn_in", "must not be negative");
  Builder b(shape, p.burn_in);
  Grid u = b.noise();
  if (p.tail_degrees > 0) {
    Grid squares(b.periods, b.units);
    for (int k = 0; k < p.tail_degrees; ++k) {
      const Grid z = b.noise();
      b.update(squares, [&](Index t, Index i) { return squares(t, i) + z(t, i) * z(t, i); });
    }
    b.update(u, [&](Index t, Index i) {
      return u(t, i) / std::sqrt(std::max(squares(t, i), 1e-12) / p.tail_degrees);
    });
  }
  if (p.factor != 0) {
    const Grid factor = b.common();
    b.add_factor(u, factor, b.uniform(0.5 * p.factor, 1.5 * p.factor));
  }
  const Index late = p.burn_in + shape.periods / 2;
  if (p.late_scale != 1) {
    b.update(u, [&](Index t, Index i) { return t >= late ? p.late_scale * u(t, i) : u(t, i); });
  }
  if (p.ar != 0) recolour_rows(u, Grid(1, b.units, p.ar));
  Grid roots(1, b.units, 1.0);
  std::fill_n(roots.values.begin(), std::lround(p.share * b.units), p.root);
  p.root == 1 ? cumulate_rows(u) : recolour_rows(u, roots);
  return b.finish(std::move(u));
}

Grid pesaran(const Shape& shape, bool high_dependence, int serial, bool trend, bool stationary) {
  Builder b(shape, kDiscarded);
  Grid u = b.uneven_noise();
  recolour_rows(u, b.signed_ar(serial));
  const Grid factor = b.common();
  b.add_factor(u, factor, high_dependence ? b.uniform(-1, 3) : b.uniform(0, 0.2));
  const Grid root = stationary ? b.uniform(0.85, 0.95) : b.uniform(1, 1);
  b.integrate(u, root, b.uniform(0, 0.02), trend);
  return b.finish(std::move(u));
}

Draw pesaran_smith_yamagata(const Shape& shape, int serial, bool trend, bool stationary) {
  Builder b(shape, kDiscarded, 2);
  const Grid strong = b.common(), semi_strong = b.common();
  Grid y = b.uneven_noise();
  b.colour(y, b.signed_ar(serial));
  b.add_factor(y, strong, b.uniform(0, 2));
  Grid loadings = b.uniform(0, 1);
  const auto loaded = static_cast<Index>(std::pow(b.units, 0.75) + 1e-9);
  std::fill(loadings.values.begin() + loaded, loadings.values.end(), 0.0);
  b.add_factor(y, semi_strong, loadings);
  const Grid root = stationary ? b.uniform(0.90, 0.99) : b.uniform(1, 1);
  Grid level = b.random.normal_grid(1, b.units);
  for (double& value : level.values) value += 1;
  b.integrate(y, root, level, trend);

  Grid x = b.noise();
  b.colour(x, b.signed_ar(1));
  b.add_factor(x, strong, b.uniform(0, 2));
  b.integrate(x, Grid(1, b.units, 1.0), level, trend);
  return {b.finish(std::move(y)), {b.finish(std::move(x))}, {}};
}

Draw costantini_lupi(const Shape& shape, int experiment, Index stationary_units, bool drift) {
  require(experiment >= 1 && experiment <= 6, "experiment", "must be 1, 2, 3, 4, 5 or 6");
  require(stationary_units >= 0 && stationary_units <= shape.units, "stationary_units",
          "must lie between 0 and the number of units");
  require(experiment > 2 || shape.units <= 2000, "Shape::units",
          "must be at most 2,000 in experiments 1 and 2");
  // lambda, and the middles of the ranges of gamma and r.
  constexpr double kSettings[6][3] = {{0, 0, 0},       {0, 0.8, 0},     {0.2, 0.8, 0.2},
                                      {0.5, 0.2, 0.8}, {0.2, 0.8, 0.8}, {0.5, 0.8, 0.8}};
  const double* setting = kSettings[experiment - 1];
  Builder b(shape, kDiscarded);
  const auto around = [&](double middle) {
    return middle > 0 ? b.uniform(middle - 0.1, middle + 0.1) : b.uniform(0, 0);
  };
  const double lambda = setting[0];
  const Grid gamma = around(setting[1]), r = around(setting[2]), shock = b.common();
  Grid xi = shock, u = b.noise();
  recolour_rows(xi, Grid(1, 1, lambda));
  if (setting[2] == 0) {
    Eigen::Map<Matrix> by_period(u.values.data(), u.cols, u.rows);
    by_period = product(random_correlation_root(b.random, b.units), by_period);
  }
  b.update(u, [&](Index t, Index i) {
    const double eta = r(0, i) * shock(t, 0) + std::sqrt(1 - r(0, i) * r(0, i)) * u(t, i);
    return t > 0 ? eta + gamma(0, i) * xi(t - 1, 0) : eta;
  });
  recolour_rows(u, b.signed_ar(1));
  const Grid alpha = around(drift ? 0.8 : 0);
  b.update(u, [&](Index t, Index i) { return u(t, i) + alpha(0, i); });
  Grid root = b.uniform(0.8, 0.99);
  std::fill(root.values.begin() + stationary_units, root.values.end(), 1.0);
  recolour_rows(u, root);

  Draw draw{b.finish(std::move(u)), {b.finish(std::move(xi))}, {}};
  for (Index i = 0; i < b.units; ++i) {  // equation 25, where e has variance 1 - r^2
    const double error = 1 - r(0, i) * r(0, i), effect = gamma(0, i) / (1 - lambda) + r(0, i);
    draw.rho2.push_back(error / (error + effect * effect));
  }
  return draw;
}

Draw cointegrated(const Shape& shape, const Cointegration& p) {
  require(p.regressors >= 1, "regressors", "must be at least 1");
  require(std::abs(p.root) <= 1, "root", "must lie between -1 and 1");
  require(std::abs(p.endogeneity) < 1, "endogeneity", "must lie strictly between -1 and 1");
  require(std::isfinite(p.beta), "beta", "must be finite");
  require(std::isfinite(p.factor), "factor", "must be finite");
  Builder b(shape, kDiscarded, p.regressors + 1);
  const auto shocks = [&] {
    Grid e = b.noise();
    const Grid factor = b.common();
    if (p.factor != 0) b.add_factor(e, factor, b.uniform(0.5 * p.factor, 1.5 * p.factor));
    return e;
  };
  Draw draw;
  for (int k = 0; k < p.regressors; ++k) draw.x.push_back(shocks());
  Grid y = shocks();
  const double own = std::sqrt(1 - p.endogeneity * p.endogeneity);
  b.update(y, [&](Index t, Index i) { return own * y(t, i) + p.endogeneity * draw.x[0](t, i); });
  recolour_rows(y, Grid(1, b.units, p.root));
  b.add_factor(y, Grid(b.periods, 1, 1.0), b.uniform(2, 4));
  for (Grid& x : draw.x) {
    cumulate_rows(x);
    b.update(y, [&](Index t, Index i) { return y(t, i) + p.beta * x(t, i); });
    x = b.finish(std::move(x));
  }
  draw.y = b.finish(std::move(y));
  return draw;
}

}  // namespace panelroots::simulate
