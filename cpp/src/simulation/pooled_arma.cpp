#include "simulation/pooled_arma.hpp"

#include <algorithm>

#include "panelroots/options.hpp"
#include "simulation/exact_likelihood.hpp"
#include "simulation/mean_reversion.hpp"

namespace panelroots {

namespace {

constexpr double kLevelPenalty = 3, kLeastShare = 0.002;
/// About the 5% point of the likelihood ratio of a moving average's root of one.
constexpr double kPlainlyWorse = 2.5;

/// What a term must add to n ln(RSS). A false first lag costs little power and a missed one much
/// size, so it comes cheapest; shapes that are rare, and many, pay more.
double term_penalty(const ArmaTerm& term) {
  if (term.seasonal) return 7;
  if (term.last > term.first) return 5.0 + term.last;
  return term.first == 1 ? 4 : 5;
}

std::vector<ArmaShape> candidate_shapes(Index periods, int reach) {
  std::vector<ArmaShape> shapes;
  for (const bool ma : {false, true}) {
    ArmaShape shape;
    for (int lag = 1; lag <= std::min(reach, ma ? 4 : default_fixed_lags(periods) + 1); ++lag) {
      shape.push_back({ma, lag, lag});
      shapes.push_back(shape);
    }
  }
  if (reach >= 6) shapes.push_back({{false, 1, 1}, {true, 1, 1}});
  for (const int last : {2, 3, 4}) {
    if (2 * last <= reach) shapes.push_back({{true, 1, last}});
  }
  for (const int season : {4, 12}) {
    for (const bool ma : {false, true}) {
      if (2 * season > reach) continue;
      const ArmaTerm seasonal{ma, season, season, true};
      shapes.insert(shapes.end(),
                    {{seasonal}, {{false, 1, 1}, seasonal}, {{true, 1, 1}, seasonal}});
    }
  }
  return shapes;
}

Vector autoregressive_form(const ArmaShape& shape, const Vector& coefficients, Index size) {
  const Arma model = arma_of(shape, coefficients);
  const Polynomial weights = expansion(model.ar, model.ma, static_cast<int>(size) - 1);
  return Eigen::Map<const Vector>(weights.data(), size);
}

/// Gauss-Newton, with step halving. Returns the RSS.
double minimise_rss(const ArmaShape& shape, const Matrix& gram, Vector& coefficients) {
  const Index size = gram.rows(), count = static_cast<Index>(shape.size());
  coefficients = Vector::Zero(count);
  Vector form = autoregressive_form(shape, coefficients, size);
  double rss = gram(0, 0);
  for (int iteration = 0; count > 0 && iteration < 12; ++iteration) {
    Matrix slopes(size, count);
    for (Index c = 0; c < count; ++c) {
      const Vector moved = coefficients + 1e-6 * Vector::Unit(count, c);
      slopes.col(c) = (autoregressive_form(shape, moved, size) - form) * 1e6;
    }
    const Matrix weighted = cross(gram, slopes);
    Matrix curvature = cross(slopes, weighted);
    curvature.diagonal() *= 1 + 1e-4;  // AR and MA terms are alike at zero
    Vector step = -solve(curvature, cross(weighted, form));
    const double before = rss;
    for (int halving = 0; halving < 6 && rss == before; ++halving, step /= 2) {
      const Vector trial = autoregressive_form(shape, coefficients + step, size);
      const double value = dot(trial, cross(gram, trial).col(0));
      if (value < rss) rss = value, form = trial, coefficients += step;
    }
    if (before - rss < 1e-6 * before) break;
  }
  return std::max(rss, 1e-12 * gram(0, 0));
}

double penalty_of(const ArmaShape& shape, double least) {
  double penalty = 0;
  for (const ArmaTerm& term : shape) penalty += std::max(term_penalty(term), least);
  return penalty;
}

struct Scored {
  ArmaShape shape;
  double fit;  ///< n ln(RSS)
  Vector coefficients;
};

/// No term costs less than `least`. With `persistent`, every shape begins with an AR(1) term.
Scored best_shape(const Matrix& gram, Index periods, double count, double least,
                  bool persistent = false) {
  // No shape can beat the autoregression on every lag, which spares most fits on plain data.
  const Index reach = gram.rows() - 1;
  const Matrix factor = cholesky_factor(gram.reverse());
  const double bound = factor.size() > 0 ? 2 * count * std::log(factor(reach, reach)) : -HUGE_VAL;
  Scored best{{}, count * std::log(std::max(gram(0, 0), 1e-300)), {}};
  Vector coefficients;
  for (const ArmaShape& shape : candidate_shapes(periods, static_cast<int>(reach))) {
    const double to_beat = best.fit + penalty_of(best.shape, least) - penalty_of(shape, least);
    if (bound >= to_beat || (persistent && (shape[0].moving_average || shape[0].seasonal)))
      continue;
    const double fit = count * std::log(minimise_rss(shape, gram, coefficients));
    if (fit < to_beat) best = {shape, fit, coefficients};
  }
  return best;
}

Vector weighted_totals(const Grid& products, const std::vector<double>& weights) {
  Vector totals = Vector::Zero(products.cols);
  for (Index t = 0; t < products.rows; ++t) {
    for (Index k = 0; k < products.cols; ++k) totals[k] += weights[t] * products(t, k);
  }
  return totals;
}

}  // namespace

Arma arma_of(const ArmaShape& shape, const Vector& coefficients) {
  Arma parts[2];
  for (std::size_t c = 0; c < shape.size(); ++c) {
    const ArmaTerm& term = shape[c];
    Polynomial& p = term.moving_average ? parts[term.seasonal].ma : parts[term.seasonal].ar;
    p.resize(std::max<std::size_t>(p.size(), term.last + 1));
    for (int lag = term.first; lag <= term.last; ++lag)
      p[lag] += term.moving_average ? coefficients[c] : -coefficients[c];
  }
  return shape.empty() || !shape.back().seasonal ? parts[0] : multiplied(parts[0], parts[1]);
}

int longest_reach(Index periods) { return static_cast<int>(std::clamp<Index>(periods / 3, 1, 26)); }

Matrix lag_gram(const ScaledPanel& panel, int lags) {
  const Grid products = period_products(panel.z, panel.z, lags, panel.execution);
  Matrix gram = Matrix::Zero(lags + 1, lags + 1);
  for (Index j = 0; j <= lags; ++j) {
    for (Index t = j; t < products.rows; ++t) {
      const double *row = products.row(t - j), weight = panel.weights[t];
      for (Index k = j; k <= lags; ++k) gram(k, j) += weight * row[k - j];
    }
    for (Index k = j + 1; k <= lags; ++k) gram(j, k) = gram(k, j);
  }
  return gram;
}

Vector estimate_arma(const ArmaShape& shape, const Matrix& gram) {
  Vector coefficients;
  minimise_rss(shape, gram, coefficients);
  return coefficients;
}

ChosenArma choose_arma(const Grid& values, const ScaledPanel& panel, const ArmaChoice& choice) {
  const int reach = longest_reach(values.rows);
  const auto totals = [&](const Grid& a, const Grid& b, int lags) {
    return weighted_totals(period_products(a, b, lags, panel.execution), panel.weights);
  };
  std::vector<Matrix> grams(1);
  const auto find_gram = [&] { grams[0] = lag_gram(panel, reach); };
  Grid level;
  if (choice.with_level)
    level = zeros_during(values, panel.execution, find_gram);
  else
    find_gram();
  // The changes of an AR(1) have a first autocorrelation of (root - 1) / 2.
  const double root = std::clamp(1 + 2 * grams[0](0, 1) / grams[0](1, 1), -0.6, 0.95);
  const Grid demeaned = choice.centred ? forward_demeaned(values, panel) : Grid();
  const Grid& response = choice.centred ? demeaned : panel.z;
  if (choice.centred) {
    Vector first = totals(response, panel.z, reach);
    first[0] = totals(response, response, 0)[0];
    grams[0].col(0) = first;
    grams[0].row(0) = first.transpose();
  }
  if (!(grams[0](0, 0) > 0)) return {};
  if (choice.with_level) {
    expected_reversion(values, panel, 1 + choice.centred, root, level);
    Vector with = totals(level, panel.z, reach);
    with[0] = totals(level, response, 0)[0];
    const double squares = totals(level, level, 0)[0];
    if (squares > 0 && with[0] > 0)
      grams.push_back(grams[0] - product(with, with.transpose()) / squares);
  }

  const double count = choice.effective_count;
  // In short panels the means taken out bend an autoregression into the look of a moving average.
  const bool persistent = choice.levels && grams[0](0, 1) > 0.2 * grams[0](1, 1);
  const Scored plain = best_shape(grams[0], values.rows, count, 0, persistent);
  if (grams.size() == 1) return {plain.shape};
  // In a very large panel any flaw of the AR(1) shows, and enough terms can mimic its reversion.
  // So against the level, a term must also explain a share of the variance.
  const double least = kLeastShare * count;
  const Scored reverting = best_shape(grams[1], values.rows, count, least);
  const double price = penalty_of(reverting.shape, least) + std::max(kLevelPenalty, 0.75 * least) -
                       penalty_of(plain.shape, least);
  double gain = plain.fit - reverting.fit;
  const Arma rival = with_long_run_floor(arma_of(plain.shape, plain.coefficients), 0);
  const bool nearly_cancels = rival.ma.size() > 1 && long_run_ratio(rival) < 0.4;
  if (!plain.shape.empty() && gain > price - (nearly_cancels ? 12 : 0)) {
    const ExactLikelihood likelihood(values, panel, choice.centred);
    const Index terms = reverting.coefficients.size();
    Vector start(terms + 1);
    start << reverting.coefficients, terms == 0 ? root : 0.8;
    const auto walk = [&](const Vector& at) { return arma_of(plain.shape, at); };
    const auto reversion = [&](const Vector& at) {
      return multiplied(arma_of(reverting.shape, at), Arma{{1, -at[terms]}, {1, -1}});
    };
    double of_walk = 0, of_reversion = 0;
    side_by_side(values.rows * values.cols, panel.execution,
                 {[&] { of_walk = likelihood.minimise(walk, plain.coefficients); },
                  [&] { of_reversion = likelihood.minimise(reversion, start); }});
    gain = of_walk - of_reversion;
  }
  const bool contested = gain < -kPlainlyWorse && long_run_ratio(rival) < 0.55;
  if (!(gain > price)) return {plain.shape, 0, contested};
  // In a short panel of dependent units with a trend, a few common swings pass for mean reversion,
  // and the level then hides that an autoregression's tail is not there. A tail too many rejects
  // true nulls, so changes that persist only mildly get the model without one.
  const bool few_swings = choice.centred && panel.design_effect > 1.3 && values.rows < 80;
  const double persistence = grams[0](0, 1) / grams[0](1, 1);
  if (few_swings && persistence > 0 && persistence < 0.4 && !reverting.shape.empty() &&
      !reverting.shape.back().seasonal)
    return {ArmaShape{{true, 1, 1}}};
  return {reverting.shape, gain - price, contested};
}

}  // namespace panelroots
