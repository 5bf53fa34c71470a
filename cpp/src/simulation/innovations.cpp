#include "simulation/innovations.hpp"

#include <algorithm>

#include "panel/prepare.hpp"

namespace panelroots {

namespace {

/// Runs the recursion for the residuals `e` of `w` through time, forwards (`step` 1) or backwards
/// (-1). A NaN in `w` takes its innovation from `stand_in`, and is replaced by the value implied.
void whiten(Grid& w, Grid& e, const Grid& ar, const Grid& ma, const Grid& stand_in, Index step) {
  const Index units = w.cols;
  std::vector<double> foretold(units);
  for (Index done = 0; done < w.rows; ++done) {
    const Index t = step > 0 ? done : w.rows - 1 - done;
    std::fill(foretold.begin(), foretold.end(), 0.0);
    for (const auto& [weights, past] : {std::pair{&ar, &w}, std::pair{&ma, &e}}) {
      for (Index j = 0; j < std::min(weights->rows, done); ++j) {
        const double *weight = weights->row(j), *before = past->row(t - step * (j + 1));
        for (Index i = 0; i < units; ++i) foretold[i] += weight[i] * before[i];
      }
    }
    double* __restrict now = w.row(t), * __restrict out = e.row(t);
    const double* spare = stand_in.row(t);
    for (Index i = 0; i < units; ++i) {
      const double known = now[i] - foretold[i];
      out[i] = known == known ? known : spare[i];
      now[i] = foretold[i] + out[i];
    }
  }
}

/// The first period that each unit has, and the one after its last.
std::vector<Run> spans_of(const Grid& values, Index first, Index last) {
  std::vector<Run> spans;
  for (Index i = first; i < last; ++i) {
    Run& span = spans.emplace_back(Run{0, static_cast<int>(values.rows)});
    while (span.begin < span.end && std::isnan(values(span.begin, i))) ++span.begin;
    while (span.begin < span.end && std::isnan(values(span.end - 1, i))) --span.end;
  }
  return spans;
}

/// arma_residuals of units `first` to `last` - 1, whose coefficients `ar` and `ma` are. `gain` is
/// the variance of a value in variances of its innovation.
Grid block_residuals(const Grid& values, const ScaledPanel& panel, const Grid& ar, const Grid& ma,
                     double gain, const Grid& noise, Index first, Index last) {
  const Index lead = std::min(ma.rows, kMostPresample), units = last - first,
              rows = lead + values.rows;
  Grid w(rows, units, kMissing), e(rows, units), stand_in(rows, units);
  for (Index t = 0; t < values.rows; ++t)
    std::copy_n(values.row(t) + first, units, w.row(lead + t));
  const std::vector<Run> spans = spans_of(values, first, last);
  for (Index u = 0; u < units; ++u) {
    const Index begin = spans[u].begin, end = spans[u].end, i = first + u;
    const auto stand = [&](Index t, Index draw) {
      const double precision = gain * panel.weights[std::max<Index>(t - lead, 0)];
      stand_in(t, u) = panel.scales[i] * noise(draw, i) / std::sqrt(precision);
    };
    if (begin == end) continue;
    for (Index j = 0; j < lead; ++j) stand(begin + lead - 1 - j, j);
    const Index gaps = end - begin - static_cast<Index>(panel.counts[i]);
    for (Index t = begin + lead, gap = 0; gap < gaps; ++t) {
      if (std::isnan(w(t, u))) stand(t, kMostPresample + gap++);
    }
  }
  const auto outside = [&](Grid& grid, double fill) {
    for (Index u = 0; u < units; ++u) {
      const bool empty = spans[u].begin == spans[u].end;
      for (Index t = 0; t < (empty ? rows : spans[u].begin); ++t) grid(t, u) = fill;
      for (Index t = spans[u].end + lead; t < rows; ++t) grid(t, u) = fill;
    }
  };
  // A first value holds innovations from before the sample. The process looks the same backwards,
  // so running it back draws the earlier values given the observed ones.
  if (lead > 0) whiten(w, e, ar, ma, stand_in, -1);
  outside(w, 0.0);
  whiten(w, e, ar, ma, stand_in, 1);
  outside(e, kMissing);
  return e;
}

}  // namespace

Index noise_rows(const Grid& values, const ScaledPanel& panel) {
  if (panel.count == static_cast<double>(values.values.size())) return kMostPresample;
  std::vector<double> gaps(values.cols);
  by_few_units(values, panel.execution, [&](Index first, Index last) {
    Index i = first;
    for (const Run& span : spans_of(values, first, last))
      gaps[i] = span.end - span.begin - panel.counts[i], ++i;
  });
  return kMostPresample + static_cast<Index>(*std::max_element(gaps.begin(), gaps.end()));
}

std::vector<Index> own_order(const ScaledPanel& panel) {
  const Grid& z = panel.z;
  std::vector<std::pair<double, Index>> marks;
  for (Index i = 0; i < z.cols; ++i) marks.emplace_back(0.0, i);
  for (Index t = 0; t < z.rows; t += 1 + z.rows / 50) {
    const double weight = std::sin(t + 1.0);
    for (Index i = 0; i < z.cols; ++i) marks[i].first += weight * z(t, i) * z(t, i);
  }
  std::stable_sort(marks.begin(), marks.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<Index> order;
  for (const auto& mark : marks) order.push_back(mark.second);
  return order;
}

Grid unit_noise(const std::vector<Index>& order, Index rows, Random& random) {
  Grid noise = random.normal_grid(rows, static_cast<Index>(order.size()));
  std::vector<double> drawn(order.size());
  for (Index t = 0; t < rows; ++t) {
    std::copy_n(noise.row(t), noise.cols, drawn.begin());
    for (Index k = 0; k < noise.cols; ++k) noise(t, order[k]) = drawn[k];
  }
  return noise;
}

Grid arma_residuals(const Grid& values, const ScaledPanel& panel, const Arma& pooled,
                    const std::vector<Arma>& models, const Grid& noise) {
  const Grid ar = coefficient_rows(models, &Arma::ar, -1),
             ma = coefficient_rows(models, &Arma::ma, 1);
  const double gain = variance_of(pooled);
  Grid residuals(std::min(ma.rows, kMostPresample) + values.rows, values.cols);
  by_few_units(values, panel.execution, [&](Index first, Index last) {
    put_columns(block_residuals(values, panel, columns_of(ar, first, last),
                                columns_of(ma, first, last), gain, noise, first, last),
                first, residuals);
  });
  return residuals;
}

Grid innovations_of(const Grid& residuals, const ScaledPanel& panel, int terms, const Grid& noise) {
  const Index rows = residuals.rows;
  std::vector<double> weights(rows - panel.weights.size(), panel.weights[0]);
  weights.insert(weights.end(), panel.weights.begin(), panel.weights.end());
  // Beside an estimated variance a true mean is Student's t, here by Fisher's expansion.
  const auto student = [&](double z) { return z + (z * z * z + z) / (4.0 * (rows - 1)); };
  Grid innovations(rows, residuals.cols);
  by_few_units(residuals, panel.execution, [&](Index first, Index last) {
    Grid e = columns_of(residuals, first, last);
    std::vector<double> means(e.cols), slopes(e.cols);
    const auto variances = terms > 0 ? centre_units(e, weights, {}) : std::vector<double>();
    for (Index u = 0; terms > 0 && u < e.cols; ++u) {
      means[u] = std::sqrt(variances[u]) * student(noise(0, first + u));
      slopes[u] = std::sqrt(variances[u]) * student(noise(1, first + u));
    }
    for (Index t = 0; t < rows; ++t) {
      const double tilt = terms < 2 ? 0.0 : std::sqrt(12.0) * ((t + 0.5) / rows - 0.5);
      double* __restrict out = innovations.row(t) + first;
      for (Index u = 0; u < e.cols; ++u) {
        const double value = e(t, u) + (means[u] + tilt * slopes[u]);
        out[u] = value == value ? value : 0.0;
      }
    }
  });
  return innovations;
}

}  // namespace panelroots
