#include "simulation/unit_deviations.hpp"

#include <algorithm>

#include "simulation/signed_null.hpp"

namespace panelroots {

namespace {

/// `z` through numerator(L) / denominator(L) of each unit's model, with zeros where `values` has
/// NaN.
Grid filtered(const Grid& z, const Grid& values, const std::vector<Arma>& models) {
  Grid out = z;
  apply_arma(out, coefficient_rows(models, &Arma::ma, -1), coefficient_rows(models, &Arma::ar, 1));
  for (std::size_t k = 0; k < out.values.size(); ++k)
    out.values[k] = std::isnan(values.values[k]) ? 0.0 : out.values[k];
  return out;
}

struct UnitSlopes {
  std::vector<double> estimates, variances;
};

/// Each unit's regression of e(t) on x(t - lag). The variances are the usual ones, times one
/// factor for the whole panel's heteroskedasticity.
UnitSlopes unit_slopes(const Grid& e, const Grid& x, int lag, const ScaledPanel& panel) {
  const Index units = e.cols;
  std::vector<double> ex(units), xx(units), ee(units), fourth(units);
  for (Index t = lag; t < e.rows; ++t) {
    const double *now = e.row(t), *before = x.row(t - lag), weight = panel.weights[t];
    for (Index i = 0; i < units; ++i) {
      const double product = weight * now[i] * before[i];
      ex[i] += product;
      fourth[i] += product * product;
      xx[i] += weight * before[i] * before[i];
      ee[i] += weight * now[i] * now[i];
    }
  }
  UnitSlopes slopes{std::vector<double>(units), std::vector<double>(units)};
  double inflation = 0, used = 0;
  for (Index i = 0; i < units; ++i) {
    if (panel.counts[i] < lag + 4 || !(xx[i] > 0 && ee[i] > 0)) continue;
    slopes.estimates[i] = ex[i] / xx[i];
    slopes.variances[i] = ee[i] / (panel.counts[i] - lag) / xx[i];
    inflation += fourth[i] / (xx[i] * xx[i]) / slopes.variances[i];
    ++used;
  }
  // In short series the plain variance is too small by a share of about 1/T.
  const double slack = 1 + units / panel.count;
  for (double& v : slopes.variances) v *= std::max(inflation / std::max(used, 1.0), 0.8) * slack;
  return slopes;
}

/// Takes out of `slopes` what the units' first deviations explain, if that is evident; returns it.
std::vector<double> explained_by(const std::vector<double>& first, UnitSlopes& slopes) {
  double along = 0, spread = 0, centre = 0, mass = 0;
  const auto precision = [&](std::size_t i) {
    return slopes.variances[i] > 0 ? 1 / slopes.variances[i] : 0.0;
  };
  for (std::size_t i = 0; i < first.size(); ++i)
    centre += precision(i) * first[i], mass += precision(i);
  for (std::size_t i = 0; i < first.size(); ++i) {
    along += precision(i) * (first[i] - centre / mass) * slopes.estimates[i];
    spread += precision(i) * std::pow(first[i] - centre / mass, 2);
  }
  if (!(along * along > 4 * spread)) return {};
  std::vector<double> part(first.size());
  for (std::size_t i = 0; i < first.size(); ++i)
    slopes.estimates[i] -= part[i] = along / spread * first[i];
  return part;
}

}  // namespace

Arma UnitDeviations::of(Index unit, Arma model) const {
  if (!first.empty()) {
    Polynomial& p = in_moving_average ? model.ma : model.ar;
    p.resize(std::max<std::size_t>(p.size(), 2));
    p[1] += in_moving_average ? first[unit] : -first[unit];
  }
  if (later.rows > 0) model.ar = multiplied(model.ar, {later.row(unit), later.row(unit + 1)});
  return model;
}

std::vector<double> shrunk_deviations(std::vector<double> estimates,
                                      const std::vector<double>& variances, double evidence) {
  double mass = 0, squared_mass = 0, mean = 0, count = 0, q = 0;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    if (!(variances[i] > 0)) continue;
    mass += 1 / variances[i];
    squared_mass += 1 / (variances[i] * variances[i]);
    mean += estimates[i] / variances[i];
    ++count;
  }
  if (count < 2) return {};
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    estimates[i] = variances[i] > 0 ? estimates[i] - mean / mass : 0.0;
    if (variances[i] > 0) q += estimates[i] * estimates[i] / variances[i];
  }
  // Cochran's Q, made normal as Wilson and Hilferty (1931) did.
  const double noise = 2 / (9 * (count - 1));
  if (!(q > count - 1 && std::cbrt(q / (count - 1)) > 1 - noise + evidence * std::sqrt(noise)))
    return {};
  const double spread = (q - count + 1) / (mass - squared_mass / mass);  // DerSimonian-Laird (1986)
  double sum = 0;
  for (std::size_t i = 0; i < estimates.size(); ++i)
    sum += estimates[i] *= std::sqrt(spread / (spread + variances[i]));
  for (double& estimate : estimates) estimate -= sum / static_cast<double>(estimates.size());
  return estimates;
}

std::vector<std::vector<Index>> two_groups(const std::vector<double>& first) {
  std::vector<std::vector<Index>> groups;
  double divide = 0;
  for (int pass = 0; pass < 5; ++pass) {
    groups.assign(2, {});
    double sums[2] = {};
    for (std::size_t i = 0; i < first.size(); ++i) {
      groups[first[i] > divide].push_back(static_cast<Index>(i));
      sums[first[i] > divide] += first[i];
    }
    if (std::min(groups[0].size(), groups[1].size()) < 3) return {};
    divide = (sums[0] / groups[0].size() + sums[1] / groups[1].size()) / 2;
  }
  return groups;
}

UnitDeviations unit_deviations(const Grid& values, const ScaledPanel& panel, const Arma& pooled) {
  const Index units = values.cols;
  UnitDeviations found;
  if (units < 2) return found;
  const auto has_first = [](const Polynomial& p) { return p.size() > 1 && p[1] != 0; };
  found.in_moving_average = has_first(pooled.ma) && !has_first(pooled.ar);
  std::vector<Arma> models(units, pooled);
  Grid e = filtered(panel.z, values, models);

  // One Gauss-Newton step for each unit, from the pooled model.
  const Grid slope = filtered(found.in_moving_average ? e : panel.z, values,
                              std::vector<Arma>(units, {{1.0}, pooled.ma}));
  UnitSlopes slopes = unit_slopes(e, slope, 1, panel);
  const bool white = pooled.ar.size() + pooled.ma.size() == 2;
  // Beside serial correlation a missed spread costs size; beside none, a false one costs power.
  found.first = shrunk_deviations(slopes.estimates, slopes.variances, white ? 2.2 : 0.0);
  if (!found.first.empty()) {
    double signal = 0, noise = 0;
    for (Index i = 0; i < units; ++i)
      signal += found.first[i] * found.first[i], noise += slopes.variances[i];
    found.reliability = signal / (signal + noise);
    for (Index i = 0; i < units; ++i) {
      models[i] = found.of(i, pooled);
      models[i].ma = restrained(models[i].ma, 0.1);
    }
    e = filtered(panel.z, values, models);
  }

  const int most = static_cast<int>(std::min(panel.count / units / 8, 12.0));
  Grid later(units, most + 1);
  int last = 0;
  for (int lag = 2; lag <= most; ++lag) {
    slopes = unit_slopes(e, e, lag, panel);
    const auto shared = lag <= 4 ? explained_by(found.first, slopes) : std::vector<double>();
    for (const auto& part : {shared, shrunk_deviations(slopes.estimates, slopes.variances, 3.0)}) {
      for (std::size_t i = 0; i < part.size(); ++i) later(i, lag) -= part[i], last = lag;
    }
  }
  if (last == 0) return found;
  found.later = Grid(units, last + 1, 1.0);
  for (Index i = 0; i < units; ++i) std::copy_n(later.row(i) + 1, last, found.later.row(i) + 1);
  return found;
}

}  // namespace panelroots
