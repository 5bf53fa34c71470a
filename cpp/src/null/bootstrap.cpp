// The sieve (Chang 2004), moving-block (Palm, Smeekes and Urbain 2011) and sieve wild
// (Smeekes and Urbain 2014) bootstraps.
#include "null/bootstrap.hpp"

#include <algorithm>
#include <cmath>

#include "null/levels.hpp"
#include "regression/adf.hpp"
#include "regression/series.hpp"
#include "regression/stability.hpp"

namespace panelroots {

namespace {

constexpr Index kBurnIn = 30;

/// The AR coefficients of w, a column a unit; none for a unit that cannot support the fit.
Matrix sieve_coefficients(const Matrix& w, const Options& options, const Execution& execution) {
  // The ADF regression without its level, on the running sum of w, is the autoregression of w.
  Matrix sums = Matrix::Constant(w.rows() + 1, w.cols(), kMissing);
  for (Index i = 0; i < w.cols(); ++i) {
    for (Index t = 0; t < w.rows(); ++t) {
      if (std::isnan(w(t, i))) continue;
      if (std::isnan(sums(t, i))) sums(t, i) = 0;
      sums(t + 1, i) = sums(t, i) + w(t, i);
    }
  }
  Options sieve = options;
  sieve.trend = {Trend::linear};
  return autoregression_of_changes(Sample(view_of(sums)).y, sieve, execution);
}

/// For a stationary series: undoes Kendall's (1954) bias, then applies Sul, Phillips and Choi's
/// (2005) bound, without which the bootstrap would copy a unit root and have no power.
void bound_persistence(Eigen::Ref<Vector> a, Index length) {
  if (a.size() == 0 || a.isZero(0)) return;
  a[0] += (1 + 3 * a.sum()) / length;
  const double bound = 1 - 1 / std::sqrt(static_cast<double>(length)), sum = a.sum();
  if (sum > bound) a *= bound / sum;
}

}  // namespace

BootstrapSampler::BootstrapSampler(const Sample& sample, const Options& options,
                                   const NullModel& model, Resampling scheme, int block_length,
                                   const Execution& execution)
    : design_(sample),
      independent_units_(model.independent_units),
      scheme_(scheme),
      block_length_(block_length) {
  using Kind = NullModel::Kind;
  const Index periods = sample.y.periods();
  if (block_length_ < 0 || block_length_ > periods / 2) {
    throw OptionError("block_length",
                      "must lie between 1 and half the periods, " + std::to_string(periods / 2));
  }
  if (block_length_ == 0) block_length_ = static_cast<int>(1.75 * std::cbrt(periods));

  if (model.kind == Kind::stationary || model.kind == Kind::cointegrated) {
    const Matrix part = model.stationary_part
                            ? to_matrix(model.stationary_part(sample).view())
                            : stationary_part(sample, options, execution, model.fitted_terms);
    filters_.push_back(make_filter(Sample(view_of(part)).y, false, options, execution));
  } else {
    filters_.push_back(make_filter(sample.y, true, options, execution));
  }
  for (const Variable& x : sample.x)
    filters_.push_back(make_filter(x, model.integrates(1), Options{}, execution));
  for (std::size_t v = 0; v < model.nuisance.size(); ++v) {
    if (model.nuisance[v].slopes.empty()) continue;
    // What the filter takes out and the nuisance parameters must keep: a walk's drift since its
    // first value, or a stationary series' fitted deterministics.
    filters_[v].hold_lines(*sample.variable(v).coverage, [&](Index i) -> Vector {
      const Vector s = series_of(sample.variable(v), i);
      if (!filters_[v].integrated) return s - detrended(s, options.terms_of(i));
      return std::isnan(model.nuisance[v].slopes[i]) ? 0 * s : 1 * s;
    });
  }

  for (Index t = 0; t < periods; ++t) {
    const auto has_all = [t](const Filter& filter) {
      return !Eigen::Map<const Vector>(filter.residuals.row(t), filter.residuals.cols).hasNaN();
    };
    if (std::all_of(filters_.begin(), filters_.end(), has_all)) complete_periods_.push_back(t);
  }
  const Index complete = static_cast<Index>(complete_periods_.size());
  if (scheme_ != Resampling::wild && 2 * complete < periods - 1) {
    throw DataError(Cause::few_complete_periods,
                    "has only " + std::to_string(complete) +
                        " periods in which every unit is observed, too few to resample");
  }
  if (scheme_ == Resampling::wild) return;
  for (Filter& filter : filters_) {  // the periods that can be drawn must average zero
    Grid& e = filter.residuals;
    Eigen::Map<Matrix> by_period(e.values.data(), e.cols, e.rows);
    auto drawn = by_period(Eigen::all, complete_periods_);
    drawn.colwise() -= drawn.rowwise().mean().eval();
  }
}

BootstrapSampler::Filter BootstrapSampler::make_filter(const Variable& variable, bool integrated,
                                                       const Options& options,
                                                       const Execution& execution) const {
  const Index periods = variable.periods(), units = variable.units();
  Filter filter{{integrated, std::vector<double>(units), {}},
                {},
                Grid(periods, units),
                std::vector<double>(units)};
  Matrix w(periods, units);
  for (Index i = 0; i < units; ++i) {
    const Vector s = series_of(variable, i);
    w.col(i) = detrended(integrated ? differences(s) : s, 1);
    const auto [first, end] = whole_span(*variable.coverage, i);
    if (first < end) filter.anchor[i] = s[first] - (integrated ? 0.0 : w(first, i));
  }
  Matrix a(0, units);
  if (scheme_ != Resampling::block) a = sieve_coefficients(w, options, execution);
  for (Index i = 0; i < units; ++i) {
    const Index length = observed_count(w.col(i));
    stabilise(a.col(i));
    Vector e = w.col(i);
    const Vector known = e.array().isNaN().select(0, e);
    for (Index lag = 1; lag <= std::min(a.rows(), periods); ++lag)
      e.tail(periods - lag) -= a(lag - 1, i) * known.head(periods - lag);
    for (Index t = 0; t < periods; ++t) filter.residuals(t, i) = e[t];
    if (length > 0) filter.deviation[i] = std::sqrt(sum_of_squares(zero_filled(e)) / length);
    if (integrated) continue;
    bound_persistence(a.col(i), length);
    stabilise(a.col(i));
  }
  Index used = a.rows();
  while (used > 0 && a.row(used - 1).isZero(0)) --used;
  filter.coefficients = to_grid(a.topRows(used));
  return filter;
}

std::vector<BootstrapSampler::Pick> BootstrapSampler::pick_periods(Random& random) const {
  const Index periods = design_.y.periods(), pool = static_cast<Index>(complete_periods_.size());
  std::vector<Pick> picks(kBurnIn + periods);
  Index position = 0;
  for (Index t = -kBurnIn; t < periods; ++t) {
    Pick& pick = picks[t + kBurnIn];
    if (scheme_ == Resampling::wild) {
      // The burn-in mirrors the first periods, whose volatility it should share.
      pick = {std::abs(t) % periods, random.bits() >> 63 ? 1.0 : -1.0};
    } else {
      const bool continues = scheme_ == Resampling::block && t > 0 && t % block_length_ != 0;
      position = continues ? (position + 1) % pool : random.below(pool);
      pick = {complete_periods_[position], 1.0};
    }
  }
  return picks;
}

void BootstrapSampler::draw(Random& random, OwnedSample& target) const {
  const auto picks = pick_periods(random);
  for (std::size_t v = 0; v < design_.size(); ++v) {
    const Filter& filter = filters_[v];
    Grid& out = target.writable(v);
    const Index units = out.cols, skipped = filter.coefficients.rows > 0 ? 0 : kBurnIn;
    Grid w(kBurnIn + out.rows - skipped, units);
    for (Index t = 0; !independent_units_ && t < w.rows; ++t) {
      const Pick pick = picks[t + skipped];
      const double* source = filter.residuals.row(pick.period);
      for (Index i = 0; i < units; ++i) w(t, i) = pick.sign * source[i];
    }
    for (Index i = 0; independent_units_ && i < units; ++i) {
      const auto own = pick_periods(random);
      for (Index t = 0; t < w.rows; ++t)
        w(t, i) = own[t + skipped].sign * filter.residuals(own[t + skipped].period, i);
    }
    // An innovation that was not observed still moves the unit across its gap.
    for (Index t = 0; scheme_ == Resampling::wild && t < w.rows; ++t) {
      std::uint64_t signs = 0;
      for (Index i = 0; i < units; ++i, signs >>= 1) {
        if (i % 64 == 0) signs = random.bits();
        if (std::isnan(w(t, i))) w(t, i) = (signs & 1 ? 1 : -1) * filter.deviation[i];
      }
    }
    recolour_rows(w, filter.coefficients);
    filter.build(w, 0, *design_.variable(v).coverage, out);
    target.blank_missing(v);
  }
}

}  // namespace panelroots
