#include "simulation/unit_deviations.hpp"

#include <algorithm>

#include "simulation/signed_null.hpp"

namespace panelroots {

namespace {

/// `z` through ar(L) / ma(L) of each unit's model, with zeros where the panel's `values` have NaN.
/// `z` and `models` are of the units from `first` on.
Grid filtered(Grid z, const std::vector<Arma>& models, const Grid& values, Index first) {
  apply_arma(z, coefficient_rows(models, &Arma::ma, -1), coefficient_rows(models, &Arma::ar, 1));
  for (Index t = 0; t < z.rows; ++t) {
    const double* seen = values.row(t) + first;
    double* __restrict row = z.row(t);
    for (Index i = 0; i < z.cols; ++i) row[i] = seen[i] == seen[i] ? row[i] : 0.0;
  }
  return z;
}

struct UnitSlopes {
  std::vector<double> estimates, variances;
};

/// The sums of each unit's weighted regression of e(t) on x(t - lag).
class LagRegressions {
 public:
  LagRegressions(const ScaledPanel& panel, int lag)
      : panel_(panel), lag_(lag), sums_(4, panel.z.cols) {}

  /// `e` and `x` hold the units from `first` on.
  void add(const Grid& e, const Grid& x, Index first) {
    Grid sums(4, e.cols);
    const auto add_from = [&](Index t, auto periods) {
      periods(e.row(t), x.row(t - lag_), &panel_.weights[t], e.cols, sums.row(0), sums.row(1),
              sums.row(2), sums.row(3));
    };
    Index t = lag_;
    for (; t + 4 <= e.rows; t += 4) add_from(t, add_periods<4>);
    for (; t < e.rows; ++t) add_from(t, add_periods<1>);
    put_columns(sums, first, sums_);
  }

  /// The variances are the usual ones, times one factor for the whole panel's heteroskedasticity.
  UnitSlopes slopes() const {
    const Index units = sums_.cols;
    const double *ex = sums_.row(0), *fourth = sums_.row(1), *xx = sums_.row(2), *ee = sums_.row(3);
    UnitSlopes found{std::vector<double>(units), std::vector<double>(units)};
    double inflation = 0, used = 0;
    for (Index i = 0; i < units; ++i) {
      if (panel_.counts[i] < lag_ + 4 || !(xx[i] > 0 && ee[i] > 0)) continue;
      found.estimates[i] = ex[i] / xx[i];
      found.variances[i] = ee[i] / (panel_.counts[i] - lag_) / xx[i];
      inflation += fourth[i] / (xx[i] * xx[i]) / found.variances[i];
      ++used;
    }
    // In short series the plain variance is too small by a share of about 1/T.
    const double slack = 1 + units / panel_.count;
    for (double& v : found.variances) v *= std::max(inflation / std::max(used, 1.0), 0.8) * slack;
    return found;
  }

 private:
  /// Several periods share one reading and writing of the sums.
  template <int Periods>
  static void add_periods(const double* now, const double* before, const double* weights,
                          Index units, double* __restrict ex, double* __restrict fourth,
                          double* __restrict xx, double* __restrict ee) {
    for (Index i = 0; i < units; ++i) {
      for (int t = 0; t < Periods; ++t) {
        const double e = now[t * units + i], x = before[t * units + i], weighted = weights[t] * e,
                     product = weighted * x;
        ex[i] += product;
        fourth[i] += product * product;
        xx[i] += weights[t] * x * x;
        ee[i] += weighted * e;
      }
    }
  }

  const ScaledPanel& panel_;
  int lag_;
  Grid sums_;
};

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

UnitDeviations unit_deviations(const Grid& values, const ScaledPanel& panel, const Arma& pooled,
                               double evidence) {
  const Index units = values.cols;
  UnitDeviations found;
  if (units < 2) return found;
  const auto has_first = [](const Polynomial& p) { return p.size() > 1 && p[1] != 0; };
  found.in_moving_average = has_first(pooled.ma) && !has_first(pooled.ar);

  // One Gauss-Newton step for each unit, from the pooled model.
  LagRegressions step(panel, 1);
  by_few_units(values, panel.execution, [&](Index first, Index last) {
    const auto through = [&](Grid z, const Arma& model) {
      return filtered(std::move(z), std::vector<Arma>(last - first, model), values, first);
    };
    const Grid z = columns_of(panel.z, first, last), e = through(z, pooled);
    step.add(e, through(found.in_moving_average ? e : z, {{1.0}, pooled.ma}), first);
  });
  UnitSlopes slopes = step.slopes();
  const bool white = pooled.ar.size() + pooled.ma.size() == 2;
  // Beside serial correlation a missed spread costs size; beside none, a false one costs power.
  found.first = shrunk_deviations(slopes.estimates, slopes.variances, white ? 2.2 : evidence);
  if (!found.first.empty()) {
    double signal = 0, noise = 0;
    for (Index i = 0; i < units; ++i)
      signal += found.first[i] * found.first[i], noise += slopes.variances[i];
    found.reliability = signal / (signal + noise);
  }

  const int most = static_cast<int>(std::min(panel.count / units / 8, 12.0));
  if (most < 2) return found;
  std::vector<LagRegressions> regressions;
  for (int lag = 2; lag <= most; ++lag) regressions.emplace_back(panel, lag);
  by_few_units(values, panel.execution, [&](Index first, Index last) {
    std::vector<Arma> models(last - first, pooled);
    for (Index i = first; i < last && !found.first.empty(); ++i) {
      Arma& own = models[i - first] = found.of(i, pooled);
      own.ma = restrained(own.ma, 0.1);
    }
    const Grid e = filtered(columns_of(panel.z, first, last), models, values, first);
    for (LagRegressions& regression : regressions) regression.add(e, e, first);
  });
  Grid later(units, most + 1);
  int last = 0;
  for (int lag = 2; lag <= most; ++lag) {
    slopes = regressions[lag - 2].slopes();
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
