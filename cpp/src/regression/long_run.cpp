#include "regression/long_run.hpp"

namespace panelroots {

namespace {

/// Order q, the constant in the optimal bandwidth, and the rate of the pilot window.
struct KernelConstants {
  int order;
  double constant;
  double pilot_rate;
};

KernelConstants constants_of(Kernel kernel) {
  if (kernel == Kernel::bartlett) return {1, 1.1447, 2.0 / 9};
  if (kernel == Kernel::parzen) return {2, 2.6614, 4.0 / 25};
  return {2, 1.3221, 2.0 / 25};
}

/// Lags whose products are summed in one pass.
constexpr int kLagsAtOnce = 12;

/// Each series from the first row to the last, with zeros in the gaps and in `lags` periods before.
template <class Real>
SeriesList<Real> without_gaps(SeriesList<Real> w, int lags = kLagsAtOnce) {
  if (w[0].rows.count() < 2)
    throw UnitFault{Cause::too_short, "is too short for a long-run variance"};
  const Rows span = rows_between(*w[0].space, w[0].rows.span());
  const Rows rows = w[0].rows;
  for (Series<Real>& s : w) s = padded(s.on(rows), lags).on(span);
  return w;
}

/// Entry j is the sum of a(t) b(t + j), for series without gaps.
template <class Real>
const Real* lag_products(const Series<Real>& a, const Series<Real>& b, int count) {
  Real* const sums = a.space->filled(count);
  const Run span = a.rows.span();
  for (int first = 0; first < count; first += kLagsAtOnce) {
    const Real* earlier[kLagsAtOnce];
    for (int j = 0; j < kLagsAtOnce; ++j) earlier[j] = a.values - first - j;
    series_kernels<Real>().add_dots(b.values, earlier, std::min(kLagsAtOnce, count - first),
                                    span.begin + first, span.end, sums + first);
  }
  return sums;
}

/// K(j / width) for j = 0, 1, ..., while it is not zero and `like` spans so many lags.
template <class Real>
Series<Real> kernel_weights(const Series<Real>& like, Kernel kernel, const Real& width) {
  const bool spectral = kernel == Kernel::quadratic_spectral;
  const double widest = largest(width),
               span = std::max(like.rows.span().end - like.rows.span().begin, 1);
  const int count =
      static_cast<int>(std::clamp(spectral && widest > 1e-3 ? span : std::ceil(widest), 1.0, span));
  Real* const w = like.space->filled(count, 1);
  const Real step = (spectral ? 1.2 * kPi : 1) / greater(width, 1e-3);
  for (int j = 1; !spectral && j < count; ++j) {
    const Real x = j * step, rest = greater(1 - x, 0);
    w[j] = kernel == Kernel::bartlett
               ? rest
               : if_above(x, 0.5, 2 * rest * rest * rest, 1 - 6 * x * x * rest);
  }
  if (spectral) {
    const Real step_cos = lanewise([](auto x) { return std::cos(x); }, step);
    const Real step_sin = lanewise([](auto x) { return std::sin(x); }, step);
    Real cosine = 1, sine = 0;
    for (int j = 1; j < count; ++j) {
      const Real a = j * step, s = a * a, rotated = cosine * step_cos - sine * step_sin;
      sine = sine * step_cos + cosine * step_sin, cosine = rotated;
      w[j] = if_above(width, 1e-3, 3 * (sine - a * cosine) / (s * a), 0);
      if (j * 1.2 * kPi > 0.3 * widest)
        continue;  // near zero that cancels, and its series does not
      w[j] = if_above(a, 0.3, w[j], 1 - s / 10 * (1 - s / 28 * (1 - s / 54 * (1 - s / 88))));
    }
  }
  return {w, rows_between(*like.space, {0, count}), like.space};
}

/// A bandwidth of 0 lags is no correction, whatever the kernel.
template <class Real>
Real width_of(const Real& lags) {
  return if_above(magnitude(lags), 0, lags + 1, 0);
}

/// What the variance of series c is multiplied by, in one lane, before the series are pooled.
template <class Real>
auto pooling_weights(const SeriesList<Real>& w, const std::vector<double>& scales) {
  std::vector<Real> squares;
  for (const Series<Real>& s : w) squares.push_back(sum_of_squares(s));
  return [=](std::size_t c, Lane lane) {
    return scales.empty() ? 1 / lane(squares[c])
                          : std::pow(scales[c] / scales[0], 2) / lane(squares[0]);
  };
}

/// Newey and West (1994), section 2, with the autocovariances of the series added up.
template <class Real>
Real newey_west_width(const SeriesList<Real>& w, double rows, Kernel kernel,
                      const std::vector<double>& scales) {
  const KernelConstants k = constants_of(kernel);
  const int count =
      std::min(static_cast<int>(4 * std::pow(rows / 100, k.pilot_rate)) + 1, w[0].rows.count());
  const auto weight = pooling_weights(w, scales);
  std::vector<const Real*> products;
  for (const Series<Real>& s : w) products.push_back(lag_products(s, s, count));
  return by_lane<Real>([&](Lane lane) {
    double s0 = 0, sq = 0;
    for (std::size_t c = 0; c < w.size(); ++c) {
      for (int j = 0; j < count; ++j) {
        const double g = (j > 0 ? 2 : 1) * weight(c, lane) * lane(products[c][j]);
        s0 += g, sq += g * (k.order == 1 ? j : j * j);
      }
    }
    const double width =
        k.constant * std::pow(rows * (sq / s0) * (sq / s0), 1.0 / (2 * k.order + 1));
    return kernel == Kernel::quadratic_spectral ? width : std::floor(width);
  });
}

/// Andrews (1991), equation 6.4, from an AR(1) for each series.
template <class Real>
Real andrews_width(const SeriesList<Real>& w, double rows, Kernel kernel,
                   const std::vector<double>& scales, bool intercept, double largest_root = 0.999) {
  const KernelConstants k = constants_of(kernel);
  const auto weight = pooling_weights(w, scales);
  std::vector<std::array<Real, 3>> sums;
  for (const Series<Real>& s : w) {
    const Series<Real> now = s.on(s.rows.needing(1)), before = s.lagged(1).on(now.rows);
    const Real a = intercept ? mean_of(before) : 0, b = intercept ? mean_of(now) : 0;
    const double n = now.rows.count();
    sums.push_back({sum_of_squares(before) - n * a * a, dot(before, now) - n * a * b,
                    sum_of_squares(now) - n * b * b});
  }
  return by_lane<Real>([&](Lane lane) {
    double above = 0, below = 0;
    for (std::size_t c = 0; c < w.size(); ++c) {
      const double xx = lane(sums[c][0]), xy = lane(sums[c][1]), yy = lane(sums[c][2]);
      if (!(xx > 0)) continue;
      const double r = std::clamp(xy / xx, -largest_root, largest_root);
      const double s2 = (yy - xy / xx * xy) * weight(c, lane), gap2 = (1 - r) * (1 - r);
      const double share = s2 * s2 / (gap2 * gap2);
      above += share * 4 * r * r / (gap2 * (k.order == 1 ? (1 + r) * (1 + r) : gap2));
      below += share;
    }
    return below > 0 ? k.constant * std::pow(rows * above / below, 1.0 / (2 * k.order + 1)) : 0.0;
  });
}

template <class Real>
LongRunCovariance<Real> weighted_covariance(const SeriesList<Real>& w, double rows,
                                            const Series<Real>& weights) {
  Workspace<Real>& space = *w[0].space;
  const int size = static_cast<int>(w.size());
  Real* const one_sided = space.take(size * size);
  const auto short_run = Symmetric<Real>::zeros(space, size),
             two_sided = Symmetric<Real>::zeros(space, size);
  for (int a = 0; a < size; ++a) {
    for (int b = 0; b < size; ++b) {
      const Real* g = lag_products(w[a], w[b], weights.rows.count());
      short_run(a, b) = g[0] / rows;
      one_sided[a * size + b] = dot(weights, {g, weights.rows, &space}) / rows;
      if (b <= a)
        two_sided(a, b) = one_sided[a * size + b] + one_sided[b * size + a] - short_run(a, b);
    }
    space.require_digits(two_sided(a, a), short_run(a, a));
  }
  return {short_run, two_sided, one_sided};
}

}  // namespace

double rule_of_thumb_lags(Index rows) { return std::floor(4 * std::pow(rows / 100.0, 2.0 / 9)); }

template <class Real>
Real resolve_lags(const SeriesList<Real>& w, const LongRun& spec, double standard,
                  const std::vector<double>& scales) {
  if (spec.bandwidth == Bandwidth::standard) return standard;
  if (spec.bandwidth == Bandwidth::fixed) return spec.lags;
  const typename Workspace<Real>::Scope scope(*w[0].space);
  const SeriesList<Real> filled = without_gaps(w);
  const double rows = w[0].rows.count();
  if (spec.bandwidth == Bandwidth::kurozumi) {  // Kurozumi (2002), who counts lags, not a width
    return lanewise([](auto lags) { return std::isnan(lags) ? 0 : std::floor(lags); },
                    andrews_width(filled, rows, spec.kernel, scales, false, 0.7));
  }
  const Real width = spec.bandwidth == Bandwidth::andrews
                         ? andrews_width(filled, rows, spec.kernel, scales, false)
                         : newey_west_width(filled, rows, spec.kernel, scales);
  const double least = spec.kernel == Kernel::quadratic_spectral ? -1 : 0;
  return if_above(width - 1, least, lesser(width - 1, 1e9), least);
}

template <class Real>
LongRunCovariance<Real> long_run_covariance(const SeriesList<Real>& w, Kernel kernel,
                                            const Real& lags) {
  const Series<Real> weights = kernel_weights(w[0], kernel, width_of(lags));
  return weighted_covariance(without_gaps(w, std::min(weights.rows.count(), kLagsAtOnce)),
                             w[0].rows.count(), weights);
}

template <class Real>
Real long_run_variance(const Series<Real>& w, Kernel kernel, const Real& lags) {
  const typename Workspace<Real>::Scope scope(*w.space);
  const LongRunCovariance<Real> covariance = long_run_covariance<Real>({w}, kernel, lags);
  w.space->require(covariance.short_run(0, 0), [] {
    return UnitFault{Cause::no_variation, "varies too little for a long-run variance"};
  });
  return greater(covariance.two_sided(0, 0), 1e-12 * covariance.short_run(0, 0));
}

template <class Real>
Real prewhitened_variance(const Series<Real>& w, const LongRun& spec) {
  const Series<Real> now = w.on(w.rows.needing(1)), before = w.lagged(1).on(now.rows);
  const Real r = lesser(greater(dot(before, now) / sum_of_squares(before), -0.97), 0.97);
  LongRun rule = spec;
  if (rule.bandwidth == Bandwidth::standard) rule.bandwidth = Bandwidth::andrews;
  return long_run_variance(Sum(now).plus(before, -r).series(), rule) / ((1 - r) * (1 - r));
}

/// The VAR is fitted to e and d, which are far from collinear even where d is tiny.
template <class Real>
Real squared_long_run_correlation(const Series<Real>& e, const Series<Real>& d, Kernel kernel) {
  const SeriesList<Real> pair{detrended(e, 1), detrended(d.on(e.rows), 1)};
  const Rows rows = e.rows.needing(1);
  if (rows.count() < 2) throw UnitFault{Cause::too_short, "is too short for a long-run variance"};
  SeriesList<Real> white;
  const Real* a[2];
  for (int k = 0; k < 2; ++k) {
    Regression<Real> var(*e.space, 0, rows);
    var.add(pair[0].lagged(1)).add(pair[1].lagged(1)).add(pair[k]).sum_products();
    white.push_back(var.residuals(a[k] = var.fit(-1, true).coefficients));
  }
  white = without_gaps(white);
  const Real width = andrews_width<Real>({white[0], Sum(white[0]).plus(white[1], 1).series()},
                                         rows.count(), kernel, {1, 1}, true);
  const Symmetric<Real> omega =
      weighted_covariance(white, rows.count(), kernel_weights(white[0], kernel, width)).two_sided;
  // The rows of the inverse of I - A that give e and e + d, but for a common factor.
  const Real u[] = {1 - a[1][1], a[0][1]}, v[] = {u[0] + a[1][0], u[1] + 1 - a[0][0]};
  e.space->require_digits(magnitude(u[0] * v[1] - u[1] * v[0]), 3);  // a root of 1 has no inverse
  const auto form = [&](const Real* p, const Real* q) {
    return p[0] * (omega(0, 0) * q[0] + omega(0, 1) * q[1]) +
           p[1] * (omega(0, 1) * q[0] + omega(1, 1) * q[1]);
  };
  const Real squared = form(u, v) / form(u, u) * (form(u, v) / form(v, v));
  return if_above(1e-20 * sum_of_squares(pair[1]), sum_of_squares(pair[0]), 0,
                  if_above(1 - squared, 0, greater(squared, 0), 1));
}

Series<double> as_series(Workspace<double>& space, const VectorRef& values) {
  Run *const first = space.take<Run>(values.size() / 2 + 1), *last = first;
  for (int t = 0; t < values.size(); ++t) {
    if (std::isnan(values[t])) continue;
    if (last == first || last[-1].end < t) *last++ = {t, t};
    ++last[-1].end;
  }
  return {values.data(), {{first, last}}, &space};
}

#define PANELROOTS_INSTANTIATE(Real)                                                    \
  template Real resolve_lags(const SeriesList<Real>&, const LongRun&, double,           \
                             const std::vector<double>&);                               \
  template LongRunCovariance<Real> long_run_covariance(const SeriesList<Real>&, Kernel, \
                                                       const Real&);                    \
  template Real long_run_variance(const Series<Real>&, Kernel, const Real&);            \
  template Real prewhitened_variance(const Series<Real>&, const LongRun&);              \
  template Real squared_long_run_correlation(const Series<Real>&, const Series<Real>&, Kernel);
PANELROOTS_INSTANTIATE(double)
PANELROOTS_INSTANTIATE(Pack)
#undef PANELROOTS_INSTANTIATE

}  // namespace panelroots
