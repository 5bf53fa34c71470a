#include "simulation/arma.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "regression/stability.hpp"

namespace panelroots {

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
  const auto shrunk = [&](double factor) {
    Polynomial q = p;
    double power = 1;
    for (std::size_t j = 1; j < q.size(); ++j) q[j] *= power *= factor;
    return q;
  };
  const auto allowed = [&](const Polynomial& q) {
    std::vector<double> a(q.begin() + 1, q.end());
    for (double& value : a) value = -value;
    return at_one(q) >= floor && is_stable(std::move(a));
  };
  if (allowed(p)) return p;
  double good = 0, bad = 1;
  for (int step = 0; step < 12; ++step) {
    const double middle = (good + bad) / 2;
    (allowed(shrunk(middle)) ? good : bad) = middle;
  }
  return good > 0 ? shrunk(good) : Polynomial{1.0};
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
