#include "null/changes.hpp"

#include <cmath>

namespace panelroots::fitted {

namespace {

/// Two-sided exponential smoothing, done twice; the kernel has this standard deviation.
Vector smoothed(Vector values, double deviation) {
  const double keep = std::pow((std::sqrt(1 + deviation * deviation) - 1) / deviation, 2);
  for (int pass = 0; pass < 2; ++pass) {
    Vector forward = values, backward = values;
    for (Index t = 1, last = values.size() - 1; t <= last; ++t) {
      forward[t] += keep * forward[t - 1];
      backward[last - t] += keep * backward[last - t + 1];
    }
    values = forward + backward - values;
  }
  return values;
}

Vector weighted_means(const Changes& changes, const Vector& weights) {
  Vector means = Vector::Zero(changes.units());
  for (Index i = 0; i < means.size(); ++i) {
    const auto [first, end] = whole_span(*changes.coverage, i);
    if (end - first < 2) continue;
    const auto own = weights.segment(first + 1, end - first - 1);
    means[i] = dot(own, changes.values.col(i).segment(first + 1, own.size())) / own.sum();
  }
  return means;
}

double squares_around(const Changes& changes, Index unit, double mean) {
  double total = 0;
  changes.for_each_step(unit, [&](Index, const Stretch& d) { total += (d - mean).square().sum(); });
  return total;
}

Vector volatility_around(const Changes& changes, const Vector& means,
                         double span = kVolatilitySpan) {
  Eigen::ArrayXd squares = Eigen::ArrayXd::Zero(changes.periods()), counts = squares;
  for (Index i = 0; i < changes.units(); ++i) {
    const double total = squares_around(changes, i, means[i]);
    if (!(total > 0)) continue;
    const double precision = (changes.coverage->count(i) - 1) / total;
    changes.for_each_step(i, [&](Index t, const Stretch& d) {
      squares.segment(t, d.size()) += (d - means[i]).square() * precision;
      counts.segment(t, d.size()) += 1;
    });
  }
  const double width = std::max(span * static_cast<double>(changes.periods() - 1),
                                kVolatilityValues / static_cast<double>(changes.units()));
  return (smoothed(squares, width).array() / (smoothed(counts, width).array() + 1e-9) + 1e-9)
      .sqrt();
}

}  // namespace

Changes::Changes(const Variable& levels)
    : values(Matrix::Zero(levels.periods(), levels.units())), coverage(levels.coverage) {
  for (Index i = 0; i < units(); ++i) {
    Index last = -1;
    for (const Run& run : coverage->runs(i)) {
      if (const Index span = run.begin - last; last >= 0) {
        values.col(i)
            .segment(last + 1, span)
            .setConstant((levels.values(run.begin, i) - levels.values(last, i)) /
                         static_cast<double>(span));
      }
      for (Index t = run.begin + 1; t < run.end; ++t)
        values(t, i) = levels.values(t, i) - levels.values(t - 1, i);
      last = run.end - 1;
    }
  }
}

Vector volatility(const Changes& changes, double span) {
  return volatility_around(changes, Vector::Zero(changes.units()), span);
}

Vector drifts_of(const Changes& changes) {
  const Vector means = weighted_means(changes, Vector::Ones(changes.periods()));
  return weighted_means(changes, volatility_around(changes, means).array().square().inverse());
}

double drift_evidence(const Changes& changes) {
  const Vector means = weighted_means(changes, Vector::Ones(changes.periods()));
  double squared_t = 0, units = 0;
  for (Index i = 0; i < changes.units(); ++i) {
    const double squares = squares_around(changes, i, means[i]), n = changes.coverage->count(i) - 1;
    if (n > 3 && squares > 0) squared_t += means[i] * means[i] / squares * n * (n - 3), ++units;
  }
  return kDriftEvidence(squared_t / std::max(units, 1.0));
}

}  // namespace panelroots::fitted
