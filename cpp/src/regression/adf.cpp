#include "regression/adf.hpp"

#include <algorithm>
#include <memory>

#include "regression/lag_choice.hpp"
#include "regression/series.hpp"

namespace panelroots {

namespace {

/// The reference path: one unit by Householder QR.
class ReferenceFit {
 public:
  ReferenceFit(const Variable& y, const UnitSpec& spec, const AdfRequest& request)
      : spec_(spec),
        request_(request),
        levels_(series_of(y, spec.unit, spec.terms > 0)),
        changes_(differences(series_of(y, spec.unit))) {
    const Index count = request.common ? request.common->cols() : 0;
    for (Index k = 0; k < count; ++k) common_.emplace_back(request.common->col(k));
    level_ = spec.terms + count;
    base_ = level_ + (request.level ? 1 : 0);
  }

  /// Lags that are collinear with the earlier columns are no candidates.
  int select(LagChooser& chooser) const {
    const LeastSquares fit(design(spec_.lags, spec_.lags).build(), kSolver);
    const Index most = std::min<Index>(spec_.lags, fit.rank() - base_);
    if (most <= 0) return 0;
    std::vector<double> rss, slope;
    for (Index p = 0; p <= most; ++p) {
      rss.push_back(fit.rss(base_ + p));
      slope.push_back(request_.level ? fit.coefficients(base_ + p)[level_] : 0.0);
    }
    return chooser.choose({rss.data(), slope.data(), 1, static_cast<int>(most),
                           static_cast<int>(fit.rows()), static_cast<int>(base_),
                           request_.level ? fit.purged_ss(level_, base_) : 0.0});
  }

  UnitFit fit(int lags, int sample_lags, AdfFits& all) const {
    Design plain = design(lags, sample_lags);
    const Matrix z = plain.build();
    const LeastSquares fit(z, kSolver);
    const Index k = base_ + lags;
    if (!request_.level || !explodes(fit, level_)) require_sound(fit, k);
    // In an explosive unit, lags that rounding cannot tell from the level add nothing.
    const Index used = std::min(k, fit.rank());
    const Vector b = fit.coefficients(used), e = fit.residuals(z, used);
    UnitFit result = unit_fit(fit, request_.level ? level_ : k, k, lags);
    result.partial_sum_ss = partial_sum_squares(e);
    if (request_.serial_test)
      add_serial_test(result, z, plain.rows(), changes_, spec_.terms == 2 ? drift() : 0.0);
    if (request_.residuals) all.residuals.col(spec_.unit) = plain.scatter(e);
    if (request_.lag_coefficients) {
      all.lag_coefficients.col(spec_.unit).setZero();
      all.lag_coefficients.col(spec_.unit).head(used - base_) = b.tail(used - base_);
    }
    return result;
  }

 private:
  static constexpr auto kSolver = LeastSquares::Solver::householder;

  Design design(int lags, int sample_lags) const {
    Design result(levels_.size(), spec_.terms);
    for (const Vector& column : common_) result.add(column);
    if (request_.level) result.add(levels_, 1);
    result.add_lags(changes_, 1, lags);
    for (int lag = lags + 1; lag <= sample_lags; ++lag) result.require(changes_, lag);
    return result.add(changes_);
  }

  double drift() const {
    const int first = spec_.runs[0], last = spec_.runs[2 * spec_.run_count - 1] - 1;
    return (levels_[last] - levels_[first]) / (last - first);
  }

  const UnitSpec& spec_;
  const AdfRequest& request_;
  Vector levels_, changes_;
  std::vector<Vector> common_;
  Index level_, base_;
};

/// The products that simd::LaneJob::common_products describes. `first` is the first row in use.
std::vector<double> common_products(const Matrix& common, bool cumulate, Index first) {
  const Index count = common.cols(), periods = common.rows();
  const Index size = 2 * count + count * (count + 1) / 2;
  std::vector<double> products(static_cast<std::size_t>(cumulate ? (periods + 1) * size : size));
  double* out = products.data();
  if (!cumulate) {
    const auto used = common.bottomRows(periods - first);
    const Matrix squares = gram(used);
    const Vector time = Vector::LinSpaced(periods - first, first, periods - 1);
    for (Index k = 0; k < count; ++k) {
      *out++ = used.col(k).sum();
      *out++ = dot(used.col(k), time);
      for (Index m = 0; m <= k; ++m) *out++ = squares(k, m);
    }
    return products;
  }
  out += size;
  for (Index t = 0; t < periods; ++t) {
    const auto add = [&](double term) {
      *out = *(out - size) + term;
      ++out;
    };
    for (Index k = 0; k < count; ++k) {
      add(common(t, k));
      add(common(t, k) * t);
      for (Index m = 0; m <= k; ++m) add(common(t, k) * common(t, m));
    }
  }
  return products;
}

/// A worker's scratch and lag rule.
struct LaneWorker {
  LaneWorker(Index doubles, const Options& options)
      : storage(new double[doubles + 8]), chooser(options) {
    void* start = storage.get();
    std::size_t space = (doubles + 8) * sizeof(double);
    scratch = static_cast<double*>(std::align(64, doubles * sizeof(double), start, space));
  }
  std::unique_ptr<double[]> storage;
  double* scratch;
  LagChooser chooser;
};

void fit_in_lanes(const Variable& y, const std::vector<UnitSpec>& specs, bool select,
                  const Options& options, const AdfRequest& request, const Execution& execution,
                  int max_lags, AdfFits& result) {
  simd::LaneJob job{};
  job.data = y.values.data;
  job.periods = y.periods();
  job.period_stride = y.values.period_stride;
  job.unit_stride = y.values.unit_stride;
  job.specs = specs.data();
  job.max_lags = max_lags;
  job.level = request.level;
  job.serial_lags = request.serial_test ? kSerialLags : 0;
  job.partial_sums = request.partial_sums;
  if (select) {
    job.choose = [](void* chooser, const simd::Candidates& candidates) {
      return static_cast<LagChooser*>(chooser)->choose(candidates);
    };
  }
  job.fits = result.fits.data();
  job.residuals = request.residuals ? result.residuals.data() : nullptr;
  job.coefficients = request.lag_coefficients ? result.lag_coefficients.data() : nullptr;
  Matrix by_period;
  std::vector<double> products;
  if (request.common) {
    by_period = request.common->transpose();
    job.common_cumulated = !y.coverage->balanced();
    products = common_products(*request.common, job.common_cumulated, specs[0].sample_lags + 1);
    job.common_count = static_cast<int>(by_period.rows());
    job.common = by_period.data();
    job.common_products = products.data();
  }

  // Chunks are whole blocks of lanes, and large enough to pay for starting a thread.
  const Index count = static_cast<Index>(specs.size());
  const Index chunk = 8 * std::max<Index>(1, 2048 / job.periods);
  Execution team = execution;
  team.threads = static_cast<int>(std::clamp<Index>(count * job.periods / 60'000, 1, team.threads));
  const simd::Kernels& kernels = simd::kernels();
  std::vector<std::unique_ptr<LaneWorker>> workers(team.threads);
  parallel_for(count, chunk, team, [&](Index first, Index last, int index) {
    auto& worker = workers[index];
    if (!worker) worker = std::make_unique<LaneWorker>(kernels.lane_scratch(job), options);
    kernels.fit_lanes(job, first, last, worker->scratch, &worker->chooser);
  });
}

}  // namespace

std::vector<UnitSpec> plan_units(const Variable& y, const Options& options, bool level,
                                 std::vector<Index>& capped, int common_base, int common_per_lag,
                                 bool lenient) {
  const Coverage& coverage = *y.coverage;
  const bool fixed = options.lag_rule == LagRule::fixed;
  const bool alike = coverage.balanced() && options.trend.size() == 1 && options.lags.size() == 1;
  const int longest = coverage.longest();
  std::vector<UnitSpec> specs;
  specs.reserve(y.units());
  std::vector<Problem> problems;
  for (Index i = 0; i < y.units(); ++i) {
    if (alike && i > 0 && problems.empty()) {
      specs.push_back(specs[0]);
      specs.back().unit = i;
      if (!capped.empty()) capped.push_back(i);
      continue;
    }
    const int terms = std::max(0, options.terms_of(i) - (level ? 0 : 1));
    const auto coefficients = [&](Index p) {
      return terms + (level ? 1 : 0) + common_base + (1 + common_per_lag) * p;
    };
    const auto feasible = [&](int p) {
      return coverage.count(i, p + 1) >= coefficients(p) + kFewestDegrees;
    };
    const int length = coverage.count(i);
    const int wanted = wanted_lags(options, i, options.selects_lags() ? length : longest);
    int lags = fixed ? wanted : std::min(wanted, length);
    while (!fixed && lags > 0 && !feasible(lags)) --lags;
    if (!feasible(lags)) {
      problems.push_back(too_short(coverage.count(i, lags + 1), coefficients(lags)).of(i));
      continue;
    }
    if (lags < wanted) capped.push_back(i);
    const auto runs = coverage.runs(i);
    static_assert(sizeof(Run) == 2 * sizeof(int));
    specs.push_back({i, terms, lags, lags, static_cast<int>(runs.size()),
                     reinterpret_cast<const int*>(runs.first)});
  }
  if (!problems.empty() && !lenient) throw DataError(std::move(problems));
  return specs;
}

AdfFits fit_specs(const Variable& y, const std::vector<UnitSpec>& specs, bool select,
                  const Options& options, const AdfRequest& request, const Execution& execution) {
  int max_lags = 0;
  for (const UnitSpec& spec : specs) max_lags = std::max(max_lags, spec.lags);
  select = select && max_lags > 0;
  AdfFits result;
  result.fits.resize(specs.size());
  if (request.residuals) result.residuals.resize(y.periods(), y.units());
  if (request.lag_coefficients) result.lag_coefficients.setZero(max_lags, y.units());
  if (!options.reference_solver) {
    fit_in_lanes(y, specs, select, options, request, execution, max_lags, result);
  }

  std::vector<std::size_t> awkward;
  for (std::size_t s = 0; s < specs.size(); ++s) {
    if (result.fits[s].rows == 0) awkward.push_back(s);
  }
  try {
    for_each_unit(static_cast<Index>(awkward.size()), y.periods(), execution, [&](Index k) {
      const UnitSpec& spec = specs[awkward[k]];
      const ReferenceFit unit(y, spec, request);
      LagChooser chooser(options);
      const int lags = select ? unit.select(chooser) : spec.lags;
      result.fits[awkward[k]] = unit.fit(lags, select ? lags : spec.sample_lags, result);
    });
  } catch (DataError& error) {
    for (Problem& problem : error.problems) problem.unit = specs[awkward[problem.unit]].unit;
    if (!request.lenient) throw DataError(std::move(error.problems));
    for (const Problem& problem : error.problems) {
      if (request.lag_coefficients) result.lag_coefficients.col(problem.unit).setZero();
    }
  }
  return result;
}

AdfFits fit_adf(const Variable& y, const Options& options, const AdfRequest& request,
                const Execution& execution) {
  std::vector<Index> capped;
  const auto specs = plan_units(y, options, request.level, capped, 0, 0, request.lenient);
  if (specs.empty()) return {{}, {}, Matrix(0, y.units()), {}};
  AdfFits result = fit_specs(y, specs, options.selects_lags(), options, request, execution);
  result.capped = std::move(capped);
  return result;
}

UnitFit unit_fit(const LeastSquares& fit, Index level, Index k, int lags) {
  const Index used = std::min(k, fit.rank());
  UnitFit result{};
  if (level < used) {
    result.slope = fit.coefficients(used)[level];
    result.level_ss = fit.purged_ss(level, used);
  }
  result.rss = fit.rss(used);
  result.rows = static_cast<int>(fit.rows());
  result.lags = lags;
  result.coefficients = static_cast<int>(k);
  return result;
}

std::vector<int> lags_of(const std::vector<UnitFit>& fits) {
  std::vector<int> lags;
  for (const UnitFit& fit : fits) lags.push_back(fit.lags);
  return lags;
}

bool explodes(const LeastSquares& fit, Index level) {
  if (fit.rank() <= level) return false;
  return fit.coefficients(level + 1)[level] > 1e-3 && fit.rss(level + 1) < 1e-12 * fit.rss(level);
}

void add_serial_test(UnitFit& fit, const Matrix& z, const std::vector<int>& rows,
                     const Vector& changes, double fill) {
  const Index n = z.rows(), k = z.cols() - 1;
  fit.serial_lags = static_cast<int>(std::min<Index>(kSerialLags, n - k - 1));
  Matrix wider(n, z.cols() + fit.serial_lags);
  wider.leftCols(k) = z.leftCols(k);
  wider.rightCols(1) = z.rightCols(1);
  for (int j = 0; j < fit.serial_lags; ++j) {
    for (Index r = 0; r < n; ++r) {
      const Index t = rows[r] - fit.lags - 1 - j;
      wider(r, k + j) = t < 0 || std::isnan(changes[t]) ? fill : changes[t];
    }
  }
  const LeastSquares alternative(wider);
  fit.serial_lm = n * std::max(0.0, 1 - alternative.rss(alternative.rank()) / fit.rss);
}

Options without_trend(Options options) {
  options.trend = {Trend::none};
  return options;
}

Options with_lags(Options options, std::vector<int> lags) {
  options.lag_rule = LagRule::fixed;
  options.lags = std::move(lags);
  return options;
}

}  // namespace panelroots
