// Data-generating processes, the papers' among them. Parameters are drawn anew for each seed.
#pragma once

#include <cstdint>

#include "panelroots/null_fit.hpp"
#include "panelroots/options.hpp"

namespace panelroots::simulate {

struct Shape {
  Index units;
  Index periods;
  std::uint64_t seed = 0;
};

struct Draw {
  Grid y;
  std::vector<Grid> x;
  std::vector<double> rho2;  ///< costantini_lupi: each unit's true squared long-run correlation
};

/// y(t) = root y(t-1) + e(t) from y(0) = 0, with u(t) = ar u(t-1) + loading f(t) + noise as e.
struct Autoregression {
  double root = 1;
  double share = 1;  ///< of the units that have `root`; the others are random walks
  double ar = 0;
  double factor = 0;      ///< loadings are uniform on [0.5, 1.5] times this
  int tail_degrees = 0;   ///< Student's t noise if positive
  double late_scale = 1;  ///< multiplies the shocks of the second half
  int burn_in = 0;
};
Grid autoregressive(const Shape& shape, const Autoregression& process = {});

/// Pesaran (2007), section 6. `serial` is -1, 0 or 1, the sign of the residual correlation.
Grid pesaran(const Shape& shape, bool high_dependence, int serial, bool trend, bool stationary);

/// Pesaran, Smith and Yamagata (2013), section 5.1.
Draw pesaran_smith_yamagata(const Shape& shape, int serial, bool trend, bool stationary);

/// Costantini and Lupi (2013), equations 11-13 and Table 1. x is the common covariate.
Draw costantini_lupi(const Shape& shape, int experiment, Index stationary_units, bool drift);

/// y = unit effect + beta * (sum of x) + u with x random walks and u(t) = root u(t-1) + e(t).
struct Cointegration {
  int regressors = 1;
  double beta = 1;
  double root = 0;
  double endogeneity = 0;  ///< correlation of e with the innovation of the first x
  double factor = 0;       ///< weight of common shocks in e and in each x
};
Draw cointegrated(const Shape& shape, const Cointegration& process = {});

/// The fitted null of a unit root, with its common part redrawn. Below a `root` of one, y reverts:
/// to what x explains of it, if there is an x.
struct LikeData {
  double root = 1;
  Trend trend = Trend::constant;
  NullOptions options;
  bool stationary_x = false;  ///< each x keeps its fitted root; otherwise it has a unit root
  bool linked = true;         ///< y responds to x
};
/// Panels `first` to `first` + `count` - 1 of the seed, with the gaps of `sample`.
std::vector<Draw> fitted_null(const Sample& sample, const LikeData& process, std::uint64_t seed,
                              Index first, Index count);

}  // namespace panelroots::simulate
