// Phillips, Shi and Yu (2015): the largest ADF t-ratio over all windows. For a panel, Pavlidis et
// al. (2016): the largest mean over the units.
#include <algorithm>
#include <cmath>

#include "panel/key.hpp"
#include "panel/prepare.hpp"
#include "panelroots/inference.hpp"
#include "panelroots/unitroot.hpp"
#include "statistic/distributions.hpp"
#include "statistic/explosive.hpp"
#include "statistic/unit_table.hpp"

namespace panelroots {

namespace {

/// The ADF regression with an intercept on a window that gains one row at a time. Each row is
/// rotated into a triangular factor without square roots (Gentleman 1973), so no digits are lost
/// to sums of products, however far the window lies from the rest of the series.
template <class Real, bool kLagged>
class GrowingWindow {
 public:
  GrowingWindow(Workspace<Real>& space, int lags)
      : lags_(lags), lagged_(kLagged ? space.take(entries()) : nullptr) {}

  void clear() {
    std::fill_n(state(), entries(), Real(0));
    rows_ = 0;
  }

  /// `row` has the lagged changes, the lagged level and the change.
  PANELROOTS_INLINE void add(const Real* row) {
    const int last = columns() - 1;
    Real *const mean = state(), *const squares = mean + columns(), *const x = squares + columns();
    Real* slope = x + columns();
    const double share = 1.0 / ++rows_;
    for (int j = 0; j <= last; ++j) x[j] = row[j] - mean[j], mean[j] += share * x[j];
    Real weight = 1 - share;
    for (int j = 0; j < last; ++j) {
      const Real weighted = weight * x[j], before = squares[j];
      squares[j] += weighted * x[j];
      const Real inverse = if_above(squares[j], 0, 1 / squares[j], 0), gain = weighted * inverse;
      weight *= if_above(squares[j], 0, before * inverse, 1);
      for (int k = j + 1; k <= last; ++k, ++slope) x[k] -= x[j] * *slope, *slope += gain * x[k];
    }
    squares[last] += weight * x[last] * x[last];
  }

  /// The t-ratio times its size, which orders windows as the t-ratio does.
  PANELROOTS_INLINE Real signed_square() {
    const Real slope = state()[entries() - 1];
    return slope * magnitude(slope) * (level_ss() / rss()) * (1.0 * rows_ - columns());
  }
  /// Neither sum of squares can fall as the window grows.
  Real least_variation() { return lesser(level_ss(), rss()); }

 private:
  int columns() const { return kLagged ? lags_ + 2 : 2; }
  int entries() const { return 3 * columns() + columns() * (columns() - 1) / 2; }
  Real* state() { return kLagged ? lagged_ : plain_; }
  Real level_ss() { return state()[2 * columns() - 2]; }
  Real rss() { return state()[2 * columns() - 1]; }

  int lags_, rows_ = 0;
  Real *lagged_, plain_[7];
};

template <class Real>
Real from_signed_square(const Real& square) {
  const Real size = square_root(magnitude(square));
  return if_above(square, 0, size, -size);
}

/// One unit's windows. A window in which it has no random part, as under a peg, has no t-ratio.
template <class Real>
struct WindowSearch {
  WindowSearch(Unit<Real>& unit, int lags, int shortest) : width(lags + 2) {
    const Series<Real> y = unit.series(0), changes = differences(y);
    const Rows rows = y.rows.needing(lags + 1);
    count = rows.count();
    periods = unit.template take<int>(count);
    design = unit.take(Index{count} * width), rounding = unit.take(count);
    forward = unit.filled(count, -HUGE_VAL), backward = unit.filled(count, -HUGE_VAL);
    const double origin = kSingle<Real> ? 0 : std::abs(unit.panel.origin(0, unit.index));
    Index r = 0;
    rows.for_each_period([&](int t) {
      Real* row = design + r * width;
      for (int j = 0; j < lags; ++j) row[j] = changes[t - 1 - j];
      row[lags] = y[t - 1], row[lags + 1] = changes[t];
      const Real error =
          (kSingle<Real> ? 1e-5 : 1e-14) * (magnitude(y[t - 1]) + magnitude(y[t]) + origin);
      rounding[r] = error * error, periods[r++] = t;
    });
    lags > 0 ? search<true>(unit, shortest) : search<false>(unit, shortest);
  }

  template <bool kLagged>
  void search(Unit<Real>& unit, int shortest) {
    GrowingWindow<Real, kLagged> window(unit, width - 2);
    for (int first = 0; first + shortest <= count; ++first) {
      if (Monitor* monitor = unit.panel.execution.monitor; monitor && first % 16 == 0)
        monitor->poll();
      window.clear();
      Real noise = 0;
      Index r = first;
      for (; r < first + shortest - 1; ++r) window.add(design + r * width), noise += rounding[r];
      for (; r < count; ++r) {
        window.add(design + r * width);
        if constexpr (kSingle<Real>) {  // a lane with such a window is done again in doubles
          if (r == first + shortest - 1)
            unit.require(window.least_variation() - noise, fitted_exactly);
        } else {
          if (!(window.least_variation() > (noise += rounding[r]))) continue;
        }
        backward[r] = greater(backward[r], window.signed_square());
      }
      if (first == 0) std::copy_n(backward, count, forward);
    }
  }

  int width, count;
  int* periods;
  Real *design, *rounding;
  /// Signed squares by last row: of the window from the first row, and the largest of any window.
  Real *forward, *backward;
};

class Gsadf final : public Formula<Gsadf, ExplosiveStatistic> {
 public:
  Gsadf(const Options& options, int min_window)
      : Formula(options, describe(options, min_window)), min_window_(min_window) {
    if (options.lag_rule != LagRule::fixed || options.lags.size() != 1)
      throw OptionError("lags", "must be one number for gsadf");
    if (options.trend != std::vector{Trend::constant})
      throw OptionError("trend", "must be a constant alone for gsadf");
    if (min_window != 0 && min_window < fewest_rows()) {
      throw OptionError("min_window", "must be at least " + std::to_string(fewest_rows()) +
                                          " for " + std::to_string(lags()) + " lag(s)");
    }
  }

  template <class Real>
  void compute(Panel<Real>& panel, const LaneContext& context) const {
    const Index periods = panel.periods();
    const int shortest = shortest_window(panel.coverage());
    ByLane<Real> own(panel);
    const std::vector<Real> sums =
        panel.sum_units(kSums * periods, [&](Unit<Real>& unit, Real* all) {
          require_length(panel.coverage(), unit.index, shortest);
          const WindowSearch<Real> found(unit, lags(), shortest);
          Real largest_backward = -HUGE_VAL, largest_forward = -HUGE_VAL;
          for (int r = shortest - 1; r < found.count; ++r) {
            if (!kSingle<Real> && std::isinf(Lane{}(found.forward[r]))) continue;
            const Real backward = from_signed_square(found.backward[r]);
            const Real forward = from_signed_square(found.forward[r]);
            largest_backward = greater(largest_backward, backward);
            largest_forward = greater(largest_forward, forward);
            Real* sum = all + Index{kSums} * found.periods[r];
            sum[kCount] += 1, sum[kBackward] += backward, sum[kForward] += forward;
            sum[kLargestForward] += largest_forward;
          }
          unit.require(if_above(largest_backward, -HUGE_VAL, 1, 0), fitted_exactly);
          own.store(unit.index, largest_backward);
          if (context.detailed) add_pace(unit, all);
        });
    finish_lanes(panel, context, [&](Lane lane) {
      const auto total = [&](Index t, int which) { return lane(sums[kSums * t + which]); };
      const auto mean = [&](Index t, int which) {
        return total(t, kCount) > 0 ? total(t, which) / total(t, kCount) : kMissing;
      };
      Outcome outcome;
      outcome.values = {-HUGE_VAL, -HUGE_VAL};
      outcome.unit_statistics = own[lane];
      outcome.terms = Grid(1, periods);
      for (Index t = 0; t < periods; ++t) {
        outcome.values[0] = std::fmax(outcome.values[0], mean(t, kBackward));
        outcome.values[1] = std::fmax(outcome.values[1], mean(t, kForward));
        outcome.terms(0, t) = mean(t, kLargestForward);
      }
      if (!context.detailed) return outcome;
      Sequence sequence{{}, {}, std::max(1L, std::lround(std::log(panel.coverage().longest())))};
      double tested = 0;
      for (Index t = 0; t < periods; ++t) {
        sequence.bsadf.push_back(mean(t, kBackward)), sequence.pace.push_back(total(t, kPace));
        tested += total(t, kCount);
      }
      report(outcome, std::move(sequence), panel.coverage(), tested);
      return outcome;
    });
  }

  void date_episodes(Outcome& observed, const Eigen::MatrixXf& sequences) const override {
    const Sequence& found = state_of<Sequence>(observed);
    const Index periods = sequences.rows();
    Grid thresholds(periods, 1, kMissing), episodes(0, 5);
    std::vector<Index> run;  // a period without a statistic neither ends it nor counts
    const auto close_run = [&] {
      if (static_cast<long>(run.size()) >= found.min_duration) {
        const Index peak = *std::max_element(run.begin(), run.end(), [&](Index a, Index b) {
          return found.bsadf[a] < found.bsadf[b];
        });
        double change = 0;
        for (Index t = run.front(); t <= peak; ++t) change += found.pace[t];
        episodes.values.insert(episodes.values.end(),
                               {1.0 * run.front(), 1.0 * peak, 1.0 * run.back(), 1.0 * run.size(),
                                change < 0 ? -1.0 : 1.0});
        ++episodes.rows;
      }
      run.clear();
    };
    for (Index t = 0; t < periods; ++t) {
      std::vector<double> draws;
      for (Index r = 0; r < sequences.cols(); ++r) {
        if (!std::isnan(sequences(t, r))) draws.push_back(sequences(t, r));
      }
      if (std::isnan(found.bsadf[t]) || draws.empty()) continue;
      std::sort(draws.begin(), draws.end());
      thresholds(t, 0) =
          empirical_distribution(draws.data(), static_cast<Index>(draws.size()), Tail::upper)
              .critical_value(kLevels[1]);
      found.bsadf[t] > thresholds(t, 0) ? run.push_back(t) : close_run();
    }
    close_run();
    observed.tables.emplace_back("threshold", std::move(thresholds));
    observed.tables.emplace_back("episodes", std::move(episodes));
  }

 private:
  /// Sums over the units, for each period.
  enum { kCount, kBackward, kForward, kLargestForward, kPace, kSums };

  struct Sequence {
    std::vector<double> bsadf;
    std::vector<double> pace;  ///< the sum of the units' changes, each over its typical size
    long min_duration;
  };

  int lags() const { return options().lags[0]; }
  int fewest_rows() const { return lags() + 2 + kFewestDegrees; }

  int shortest_window(const Coverage& coverage) const {
    const double length = coverage.longest();
    const int usual = static_cast<int>(0.01 * length + 1.8 * std::sqrt(length) + 1e-9);
    return min_window_ > 0 ? min_window_ : std::max(usual, fewest_rows());
  }

  void require_length(const Coverage& coverage, Index unit, int shortest) const {
    const int rows = coverage.count(unit, lags() + 1);
    if (rows >= shortest) return;
    throw UnitFault(Cause::too_short,
                    "is too short: it has " + std::to_string(rows) +
                        " usable row(s), and a window of " + std::to_string(shortest) + " with " +
                        std::to_string(lags()) + " lag(s) needs " +
                        std::to_string(Index{shortest} + lags() + 1) + " consecutive periods");
  }

  template <class Real>
  static void add_pace(Unit<Real>& unit, Real* sums) {
    const Series<Real> changes = differences(unit.series(0));
    const Real size = square_root(sum_of_squares(changes) / changes.rows.count());
    changes.rows.for_each_period(
        [&](int t) { sums[Index{kSums} * t + kPace] += changes[t] / size; });
  }

  /// `tested` counts the cells that have a statistic.
  void report(Outcome& outcome, Sequence sequence, const Coverage& coverage, double tested) const {
    const int shortest = shortest_window(coverage);
    const auto rows =
        by_unit(coverage.units(), [&](Index i) { return coverage.count(i, lags() + 1); });
    outcome.units = {{"statistic", outcome.unit_statistics},
                     {"lags", std::vector<double>(rows.size(), lags())},
                     {"nobs", rows}};
    outcome.details = {{"min_window", shortest}, {"min_duration", sequence.min_duration}};
    Grid bsadf(coverage.periods(), 1);
    bsadf.values = sequence.bsadf;
    outcome.tables = {{"bsadf", std::move(bsadf)}};
    outcome.state = std::move(sequence);
    double untested = -tested;
    for (const double count : rows) untested += count - shortest + 1;
    if (untested == 0) return;
    outcome.notes.push_back(std::to_string(std::lround(untested)) +
                            " observation(s) have no statistic, since the series is constant or "
                            "fitted exactly in the windows that end there.");
  }

  static Traits describe(const Options& options, int min_window) {
    Traits traits{make_key(std::string("gsadf"), min_window),
                  {{"gsadf", Tail::upper}, {"sadf", Tail::upper}}};
    traits.has_formula = false;
    traits.min_units = 1;
    traits.unit_tail = Tail::upper;
    traits.reads_observed = true;  // the cache keeps no sequences
    const double columns = 2.0 + (options.lags.empty() ? 0 : options.lags[0]);
    traits.cost = 2 * columns * columns;
    return traits;
  }

  int min_window_;
};

}  // namespace

StatisticPtr gsadf(const Options& options, int min_window) {
  return std::make_shared<Gsadf>(options, min_window);
}

}  // namespace panelroots
