// Karavias and Tzavalis (2014): the pooled AR(1) slope around common breaks, for fixed T.
//
// Q removes each regime's deterministics and L cumulates. QL is block diagonal, so the data's sums
// and the null's traces are both sums over regimes.
#include <algorithm>
#include <cmath>

#include "breaks/null_breaks.hpp"
#include "distributions/random.hpp"
#include "inference/cache.hpp"
#include "panel/key.hpp"
#include "regression/series.hpp"
#include "statistic/distributions.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// What some regimes add to the slope and to its distribution, with G = L'QL and H = (L'Q + QL)
/// / 2.
struct RegimeSums {
  double cross = 0, level = 0;          ///< y(-1)'Q dy and y(-1)'Q y(-1)
  double h = 0, g = 0, hh = 0, gg = 0;  ///< traces of H, G, H^2 and G^2; that of HG is -g / 2

  RegimeSums operator+(const RegimeSums& o) const {
    return {cross + o.cross, level + o.level, h + o.h, g + o.g, hh + o.hh, gg + o.gg};
  }
  double bias() const { return h / g; }
  double variance() const { return 2 * (hh + h + bias() * bias() * gg) / (g * g); }
  double z(double units) const { return (cross / level - bias()) * std::sqrt(units / variance()); }
};

RegimeSums regime_traces(double n, bool sloped) {
  if (n <= (sloped ? 2 : 1)) return {};
  const double m = n * n - (sloped ? 4 : 1);
  if (!sloped) return {0, 0, (1 - n) / 2, m / 6, (n - 1) * (n + 7) / 24, m * (2 * n * n + 7) / 180};
  return {0, 0, (2 - n) / 2, m / 15, (n - 2) * (n + 32) / 120, m * (11 * n * n + 181) / 12600};
}

/// Calls body(from, to) on each regime of the rows 1 .. `rows`.
template <class Body>
void for_each_span(const Dates& dates, int rows, Body body) {
  for_each_regime(dates, rows + 1,
                  [&](int first, int count) { body(std::max(first - 1, 0), first + count - 1); });
}

/// Running sums down the rows t = 1, 2, ... of the regression of y(t) - y(t - 1) on y(t - 1).
class PooledSums {
 public:
  PooledSums(const PanelView& y, bool sloped)
      : sloped_(sloped), y_(y.units, y.periods), cross_(y.periods), level_(y.periods) {
    const Index last = y.periods - 1;
    for (Index t = 0; t <= last; ++t) {
      for (Index i = 0; i < y.units; ++i) y_(i, t) = y(t, i) - y(0, i);
    }
    for (Index t = 1; sloped && t <= last; ++t) y_.col(t) -= y_.col(last) * (1.0 * t / last);
    lagged_ = Matrix::Zero(y.units, y.periods);
    if (sloped) timed_ = lagged_;
    for (Index t = 1; t <= last; ++t) {
      const auto before = y_.col(t - 1);
      cross_[t] = cross_[t - 1] + before.dot(y_.col(t) - before);
      level_[t] = level_[t - 1] + before.squaredNorm();
      lagged_.col(t) = lagged_.col(t - 1) + before;
      if (sloped) timed_.col(t) = timed_.col(t - 1) + static_cast<double>(t) * before;
    }
  }

  /// The regime of the rows after `from`, up to `to`.
  RegimeSums regime(int from, int to) const {
    const double n = to - from;
    RegimeSums sums = regime_traces(n, sloped_);
    if (sums.g == 0) return sums;
    const auto levels = lagged_.col(to) - lagged_.col(from), changes = y_.col(to) - y_.col(from);
    sums.cross = cross_[to] - cross_[from] - levels.dot(changes) / n;
    sums.level = level_[to] - level_[from] - levels.squaredNorm() / n;
    if (!sloped_) return sums;
    // Each times the centred trend; that of the changes is summed by parts.
    const double middle = (from + 1 + to) / 2.0, spread = n * (n * n - 1) / 12;
    const auto timed_levels = timed_.col(to) - timed_.col(from) - middle * levels;
    const auto timed_changes = (to - middle) * y_.col(to) + (middle - from) * y_.col(from) - levels;
    sums.cross -= timed_levels.dot(timed_changes) / spread;
    sums.level -= timed_levels.squaredNorm() / spread;
    return sums;
  }

  /// Each unit's own slope on its lagged level, or NaN if that does not vary.
  std::vector<double> unit_roots(const Dates& dates) const {
    Eigen::ArrayXd cross = Eigen::ArrayXd::Zero(y_.rows()), level = cross, purged, mean,
                   slope = cross;
    for_each_span(dates, rows(), [&](int from, int to) {
      const double n = to - from, middle = (from + 1 + to) / 2.0;
      if (n <= 1 + sloped_) return;
      mean = (lagged_.col(to) - lagged_.col(from)) / n;
      if (sloped_)
        slope =
            ((timed_.col(to) - timed_.col(from)).array() / n - middle * mean) * 12 / (n * n - 1);
      for (int t = from + 1; t <= to; ++t) {
        purged = y_.col(t - 1).array() - mean - (t - middle) * slope;
        cross += purged * (y_.col(t) - y_.col(t - 1)).array();
        level += purged.square();
      }
    });
    const Vector sizes = y_.rowwise().squaredNorm();
    return by_unit(y_.rows(), [&](Index i) {
      return level[i] > 1e-24 * sizes[i] ? 1 + cross[i] / level[i] : std::nan("");
    });
  }

  int rows() const { return static_cast<int>(y_.cols()) - 1; }
  /// Whether the lagged level varies within the regimes by more than rounding error.
  bool varies(const RegimeSums& sums) const {
    return sums.g > 0 && sums.level > 1e-12 * level_.back();
  }

 private:
  bool sloped_;
  Matrix y_, lagged_, timed_;  ///< a column a period
  std::vector<double> cross_, level_;
};

/// The matrix H - bias G, whose quadratic form in the errors is the numerator of Z, at norm 1.
Matrix numerator_form(const Dates& dates, int rows, bool sloped) {
  Matrix ql = Matrix::Zero(rows, rows);
  for_each_span(dates, rows, [&](int from, int to) {
    for (int j = from; j + 1 < to && to - from > 1 + sloped; ++j) {
      Vector step = Vector::Zero(to - from);
      step.tail(to - j - 1).setOnes();
      ql.col(j).segment(from, to - from) = detrended(step, 1 + sloped);
    }
  });
  const Matrix g = gram(ql);
  return ((ql + ql.transpose()) / 2 - ql.trace() / g.trace() * g).normalized();
}

class KaraviasTzavalis final : public Statistic {
 public:
  KaraviasTzavalis(const Options& options, const Breaks& breaks)
      : Statistic(
            with_trend(options, breaks.shift == Shift::both ? Trend::linear : Trend::constant),
            describe(breaks)),
        breaks_(breaks),
        sloped_(breaks.shift == Shift::both),
        searched_(breaks.dating == Breaks::Dating::known ? 0 : breaks.count) {}

  Outcome evaluate(const Sample& sample, const Context& context) const override {
    const Variable& y = sample.y;
    require_dates_inside(breaks_, y.periods());
    const PooledSums sums(y.values, sloped_);
    const int rows = sums.rows();
    const double units = static_cast<double>(y.units());
    if (rows < (1 + sloped_) * (breaks_.count + 1) + 2) throw too_few_periods(rows);
    // Every search meets the regimes that touch an end many times.
    std::vector<RegimeSums> heads(rows + 1), tails(rows + 1);
    for (int date = 1; searched_ > 0 && date < rows; ++date) {
      heads[date] = sums.regime(0, date);
      tails[date] = sums.regime(date, rows);
    }
    Dates best;
    RegimeSums found;
    double lowest = HUGE_VAL;
    for_each_candidate(rows, [&](const Dates& dates) {
      RegimeSums total = searched_ ? heads[dates[0]] + tails[dates.back()] : over(sums, dates);
      if (searched_ == 2) total = total + sums.regime(dates[0], dates[1]);
      if (!sums.varies(total)) {
        throw DataError(Cause::no_variation, "does not vary between its breaks");
      }
      if (const double z = total.z(units); z < lowest) lowest = z, best = dates, found = total;
      if (context.execution.monitor && dates.size() == 2 && dates[1] == dates[0] + shortest(rows))
        context.execution.monitor->poll();
    });

    Outcome outcome;
    outcome.values = {lowest};
    outcome.unit_statistics = sums.unit_roots(best);
    if (!context.detailed) return outcome;
    outcome.state = State{rows, options().demean ? Grid() : common_breaks(y)};
    const std::vector<double>& roots = outcome.unit_statistics;
    outcome.units = {{"statistic", roots}, {"nobs", std::vector<double>(y.units(), rows)}};
    if (std::any_of(roots.begin(), roots.end(), [](double root) { return std::isnan(root); }))
      outcome.notes.push_back(
          "Units that do not vary between the breaks have no root of their own.");
    outcome.details = {{"rho", 1 + found.cross / found.level},
                       {"bias", found.bias()},
                       {"variance", found.variance()}};
    report_breaks(outcome, y, std::vector<Dates>(y.units(), best), breaks_.shift, false);
    return outcome;
  }

  /// With a search, the limit in N is the smallest of correlated normals.
  Distribution distribution(std::size_t row, const Outcome& observed) const override {
    if (searched_ == 0) return Statistic::distribution(row, observed);
    const int rows = state_of<State>(observed).rows;
    return curve_distribution(*memoize(make_key(traits().key, std::string("limit"), rows),
                                       [&] { return limit_curve(rows); }));
  }

  NullModel null_model(const Outcome& observed) const override {
    NullModel model = Statistic::null_model(observed);
    model.baseline = state_of<State>(observed).baseline;
    return model;
  }

 private:
  struct State {
    int rows;
    Grid baseline;
  };

  /// The evident breaks of the units' mean. Left in, they would pass for a common random walk.
  Grid common_breaks(const Variable& y) const {
    const Matrix mean = to_matrix(y.values).rowwise().mean();
    const Grid path = breaks_under_unit_root(
        {view_of(mean), std::make_shared<Coverage>(y.periods(), 1)}, breaks_);
    Grid baseline(path.rows, y.units());
    for (Index t = 0; t < path.rows; ++t) std::fill_n(baseline.row(t), y.units(), path(t, 0));
    return baseline;
  }

  static Traits describe(const Breaks& breaks) {
    Traits traits{key_of("karavias_tzavalis", breaks), {{"z"}}};
    traits.balanced_only = traits.pools_scales = true;
    traits.cost = breaks.dating != Breaks::Dating::known && breaks.count == 2 ? 10 : 2;
    return traits;
  }

  static RegimeSums over(const PooledSums& sums, const Dates& dates) {
    RegimeSums total;
    for_each_span(dates, sums.rows(),
                  [&](int from, int to) { total = total + sums.regime(from, to); });
    return total;
  }

  int shortest(int rows) const { return std::max(trimmed(breaks_, rows), 1 + sloped_); }

  DataError too_few_periods(int rows) const {
    return DataError(Cause::too_short, "has " + std::to_string(rows + 1) +
                                           " periods, too few for " +
                                           std::to_string(breaks_.count) + " break(s)");
  }

  template <class Body>
  void for_each_candidate(int rows, Body body) const {
    if (searched_ == 0) return body(breaks_.dates);
    const int gap = shortest(rows);
    if ((searched_ + 1) * gap > rows) throw too_few_periods(rows);
    Dates dates(searched_);
    for (dates[0] = gap; dates[0] + searched_ * gap <= rows; ++dates[0]) {
      if (searched_ == 1) body(dates);
      for (int second = dates[0] + gap; searched_ == 2 && second + gap <= rows; ++second) {
        dates[1] = second;
        body(dates);
      }
    }
  }

  QuantileCurve limit_curve(int rows) const {
    constexpr Index kBatch = 1000, kBatches = 100;
    constexpr double kMostCandidates = 500, kMostEntries = 1e7;
    std::vector<Dates> candidates;
    for_each_candidate(rows, [&](const Dates& dates) {
      candidates.push_back(dates);
      const double count = static_cast<double>(candidates.size());
      if (count > kMostCandidates || count * rows * rows > kMostEntries) {
        throw OptionError("method",
                          "is not available, since this search has too many dates for the formula, "
                          "whose limit is for short panels");
      }
    });
    const Index count = static_cast<Index>(candidates.size());
    Matrix forms(rows * rows, count);
    for (Index c = 0; c < count; ++c)
      forms.col(c) = numerator_form(candidates[c], rows, sloped_).reshaped();
    const Spectrum spectrum = symmetric_spectrum(gram(forms));
    const Index rank = (spectrum.values.array() > 1e-10).count();
    const Matrix root = spectrum.values.head(rank).cwiseSqrt().asDiagonal() *
                        spectrum.vectors.leftCols(rank).transpose();
    std::vector<double> minima;
    Matrix normals(rank, kBatch);
    for (Index batch = 0; batch < kBatches; ++batch) {
      Random(0, Purpose::moments, batch).fill_normal(normals.data(), normals.size());
      const Matrix z = cross(root, normals);
      for (Index draw = 0; draw < kBatch; ++draw) minima.push_back(z.col(draw).minCoeff());
    }
    return QuantileCurve::from_draws(std::move(minima));
  }

  Breaks breaks_;
  bool sloped_;
  int searched_;
};

}  // namespace

StatisticPtr karavias_tzavalis(const Options& options, const Breaks& breaks) {
  return std::make_shared<KaraviasTzavalis>(
      options, checked(breaks, {"karavias_tzavalis", 0, false, false}));
}

}  // namespace panelroots
