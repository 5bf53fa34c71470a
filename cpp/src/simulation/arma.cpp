#include "simulation/arma.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "regression/stability.hpp"

namespace panelroots {

namespace {

/// `p` with its roots divided by `factor`.
Polynomial shrunk(Polynomial p, double factor) {
  double power = 1;
  for (std::size_t j = 1; j < p.size(); ++j) p[j] *= power *= factor;
  return factor > 0 ? p : Polynomial{1.0};
}

/// Up to 1, by bisection.
template <class Allowed>
double largest_factor(Allowed allowed) {
  if (allowed(1.0)) return 1;
  double good = 0, bad = 1;
  for (int step = 0; step < 12; ++step) {
    const double middle = (good + bad) / 2;
    (allowed(middle) ? good : bad) = middle;
  }
  return good;
}

}  // namespace

Polynomial multiplied(const Polynomial& a, const Polynomial& b) {
  Polynomial p(a.size() + b.size() - 1);
  for (std::size_t j = 0; j < a.size(); ++j) {
    for (std::size_t k = 0; k < b.size(); ++k) p[j + k] += a[j] * b[k];
  }
  return p;
}

Polynomial expansion(const Polynomial& numerator, const Polynomial& denominator, int lags) {
  Polynomial p = numerator;
  p.resize(lags + 1);
  for (std::size_t j = 1; j < p.size(); ++j) {
    for (std::size_t k = 1; k <= std::min(j, denominator.size() - 1); ++k)
      p[j] -= denominator[k] * p[j - k];
  }
  return p;
}

double at_one(const Polynomial& p) { return std::accumulate(p.begin(), p.end(), 0.0); }

Polynomial restrained(const Polynomial& p, double floor) {
  const double factor = largest_factor([&](double trial) {
    const Polynomial q = shrunk(p, trial);
    std::vector<double> a(q.begin() + 1, q.end());
    for (double& value : a) value = -value;
    return at_one(q) >= floor && is_stable(std::move(a));
  });
  return shrunk(p, factor);
}

double long_run_ratio(const Arma& model) {
  return at_one(model.ma) / at_one(model.ar) / std::sqrt(variance_of(model));
}

double variance_of(const Arma& model) {
  const Polynomial impulse = expansion(model.ma, model.ar, 40);
  return std::inner_product(impulse.begin(), impulse.end(), impulse.begin(), 0.0);
}

double first_correlation(const Arma& model) {
  const Polynomial impulse = expansion(model.ma, model.ar, 41);
  return std::inner_product(impulse.begin() + 1, impulse.end(), impulse.begin(), 0.0) /
         variance_of(model);
}

Arma with_long_run_floor(const Arma& model, double floor) {
  const Arma stable{restrained(model.ar, 0.02), restrained(model.ma, 0.01)};
  const auto drawn_in = [&](double factor) {
    return Arma{shrunk(stable.ar, factor), shrunk(stable.ma, factor)};
  };
  return drawn_in(
      largest_factor([&](double trial) { return long_run_ratio(drawn_in(trial)) >= floor; }));
}

Grid coefficient_rows(const std::vector<Arma>& models, Polynomial Arma::* side, double sign) {
  std::size_t size = 1;
  for (const Arma& model : models) size = std::max(size, (model.*side).size());
  Grid rows(static_cast<Index>(size) - 1, static_cast<Index>(models.size()));
  for (Index i = 0; i < rows.cols; ++i) {
    const Polynomial& p = models[i].*side;
    for (std::size_t j = 1; j < p.size(); ++j) rows(j - 1, i) = sign * p[j];
  }
  return rows;
}

}  // namespace panelroots
