#include "null/fitted_null.hpp"

#include <cmath>

#include "null/held.hpp"
#include "null/levels.hpp"
#include "null/links.hpp"
#include "null/recursion.hpp"
#include "regression/series.hpp"
#include "series/rows.hpp"

namespace panelroots {

namespace fitted {

namespace {

using Kind = NullModel::Kind;

/// A variable as every set of draws has it.
struct FittedPart {
  Component component;
  Assembly assembly;
  VariableFit fit;
  /// Common factors that have dynamics of their own, each with the units' loadings on it.
  std::vector<std::pair<Component, Vector>> factors;
};

/// A variable that has a unit root under the null, less what all its draws hold.
struct Walk {
  Changes changes;
  Matrix seasons;
  std::vector<Link> links;
  Outliers outliers;
  Common common;
};

VariableFit described(const Dynamics& dynamics, const Vector& deviations, bool integrated) {
  VariableFit fit;
  fit.integrated = integrated;
  for (int f = 0; f < kFamilies; ++f)
    fit.weights.emplace_back(kFamilyNames[f], dynamics.families[f]);
  fit.root = dynamics.root;
  fit.permanent_share = permanent_share(dynamics.log_spectrum);
  fit.unit_spread = deviations.norm() / std::sqrt(deviations.size());
  fit.effective_units = dynamics.independent_units;
  return fit;
}

Matrix repeated(const Matrix& pattern, Index periods) {
  if (pattern.size() == 0) return {};
  return pattern.replicate(periods / pattern.rows() + 1, 1).topRows(periods);
}

/// The running sums of `changes`, from zero at a unit's first observation.
Matrix path_of(Matrix changes, const Coverage& coverage) {
  for (Index i = 0; i < changes.cols(); ++i) {
    const Index first = whole_span(coverage, i).begin;
    changes.col(i).head(first + 1).setZero();
    for (Index t = first + 1; t < changes.rows(); ++t) changes(t, i) += changes(t - 1, i);
  }
  return changes;
}

/// NaN in the periods that were not observed, and in the first `lost` of each run of the others.
Matrix observed_part(Matrix values, const Coverage& coverage, int lost) {
  for (Index i = 0; i < values.cols(); ++i) {
    Index from = 0;
    for (const Run& run : coverage.runs(i))
      values.col(i).segment(from, run.begin + lost - from).fill(kMissing), from = run.end;
    values.col(i).tail(values.rows() - from).fill(kMissing);
  }
  return values;
}

/// The changes of a series with this `root` that is hit by `shocks`.
std::vector<Cell> fading(const std::vector<Cell>& shocks, double root, Index periods) {
  std::vector<Cell> changes;
  for (Cell cell : shocks) {
    changes.push_back(cell);
    for (cell.value *= root - 1; cell.value != 0 && ++cell.period < periods; cell.value *= root)
      changes.push_back(cell);
  }
  return changes;
}

class NullFitter {
 public:
  NullFitter(const Sample& sample, const NullRequest& request, const Execution& execution)
      : data_(sample),
        request_(request),
        model_(request.model),
        execution_(execution),
        periods_(sample.y.periods()),
        walks_(sample.size()),
        levels_(sample.size()) {
    for (std::size_t v = 0; v < request.demeaned; ++v)
      data_.replace(v, without_common_path(sample.variable(v).values));
    if (!model_.baseline.values.empty())
      data_.replace(
          0, to_grid(to_matrix(data_.sample().y.values) - to_matrix(model_.baseline.view())));
  }

  FittedNull run() {
    decompose();
    for (std::optional<Walk>& walk : walks_) {
      if (!walk || request_.explosive) continue;
      walk->common = find_common(walk->changes, walk->outliers, execution_);
      subtract_cells(walk->outliers.additive, walk->changes);
      common_ = common_ || walk->common.shares.size() > 0;
    }
    if (!common_ || !request_.own_parts) add_set(false);
    if (common_) add_set(true);
    null_.description.always_held = common_ && request_.own_parts;
    return std::move(null_);
  }

 private:
  const Variable& variable(std::size_t v) const { return data_.sample().variable(v); }

  /// Where the null says nothing of a variable's root, the fitted one is kept.
  bool is_walk(std::size_t v) const { return model_.integrates(v) && !model_.independent_units; }

  /// Fits the variables that keep their roots, and takes the seasons and the links out of the rest.
  void decompose() {
    const bool linked = is_walk(0) && !model_.averages_x;
    std::vector<Matrix> sources;
    for (std::size_t v = 0; v < walks_.size(); ++v) {
      Matrix source;
      if (is_walk(v)) {
        Walk& walk = walks_[v].emplace(Walk{Changes(variable(v))});
        walk.seasons = remove_seasons(walk.changes, request_.options.seasons);
        if (linked && v > 0) source = observed_part(walk.changes.values, *walk.changes.coverage, 1);
      } else if (v > 0 && model_.kind == Kind::regression) {
        levels_[v] = as_observed(v);
      } else {
        levels_[v] = fit_levels(v, source);
      }
      if (linked && v > 0) sources.push_back(std::move(source));
    }
    const auto pairs_with_y = [&](const Matrix& x) {
      return x.cols() == 1 || x.cols() == variable(0).units();
    };
    if (!sources.empty() && std::all_of(sources.begin(), sources.end(), pairs_with_y))
      walks_[0]->links = remove_links(walks_[0]->changes, sources, execution_);
  }

  /// A regressor that every draw holds. Were it redrawn with the errors' signs, their products
  /// would still sum to zero, as least squares made them, and the slopes would barely vary.
  FittedPart as_observed(std::size_t v) const {
    const Variable& x = variable(v);
    FittedPart held{{Matrix::Zero(periods_, x.units())}, {false, {}, {}}, {}};
    for (Index i = 0; i < x.units(); ++i) {
      const double first = x.values(whole_span(*x.coverage, i).begin, i);
      held.assembly.anchor.push_back(first);
      rows_of(*x.coverage, i).for_each_period([&](int t) {
        held.component.held.push_back({t, i, x.values(t, i) - first});
      });
    }
    return held;
  }

  /// A variable that keeps its root. Leaves the random part of its levels in `rest`.
  FittedPart fit_levels(std::size_t v, Matrix& rest) const {
    const Sample& sample = data_.sample();
    const bool tested = v == 0 && model_.kind != Kind::own_past && !model_.independent_units;
    DynamicsRequest request{
        request_.options.permanent, request_.trending ? 1.0 : 0.0, false, tested, {}};
    rest = tested ? stationary_part(sample, request_.terms, execution_, model_.fitted_terms)
                  : to_matrix(variable(v).values);
    if (tested && (model_.fitted_terms || !sample.x.empty()))
      request.regressors = [&](Index i) { return regressors_of(sample, i, model_.fitted_terms); };
    Changes changes(Sample(view_of(rest)).y);
    rest = Matrix();
    const Coverage& coverage = *changes.coverage;
    const Matrix seasons = remove_seasons(changes, request_.options.seasons);
    if (!tested && !request_.trending) request.centred = drift_evidence(changes);
    const Vector drifts = request.centred * drifts_of(changes);
    changes.values.rowwise() -= drifts.transpose();
    const Dynamics dynamics = fit_dynamics(changes, request, execution_);

    rest = observed_part(path_of(std::move(changes.values), coverage), coverage, 0);
    Vector own = Vector::Constant(rest.cols(), kMissing);
    for (Index i = 0; i < rest.cols(); ++i) {
      rest.col(i) = detrended(rest.col(i), tested && request_.trending ? 2 : 1);
      own[i] = first_autocorrelation(rest.col(i).cwiseQuotient(dynamics.volatility));
    }
    const Vector deviations = shrunk_autocorrelations(own, coverage, kNoiseNearUnitRoot).deviations;
    FittedPart drawn{
        {}, {false, std::vector<double>(rest.cols()), {}}, described(dynamics, deviations, false)};
    if (tested) drawn.fit.max_root = request_.options.max_root;
    if (tested && !drawn.fit.max_root && model_.kind != Kind::regression)
      drawn.fit.max_root = resolvable_root(dynamics);
    const double max_root = drawn.fit.max_root.value_or(1);
    const Vector roots = (dynamics.root + deviations.array()).max(kLowestRoot).min(1.0);
    drawn.component = level_component(rest, coverage, dynamics, roots, max_root, execution_);
    drawn.fit.ar =
        with_root(shared_autoregression(dynamics, 1, periods_), std::min(dynamics.root, max_root));
    drawn.fit.seasons = static_cast<int>(seasons.rows());
    drawn.fit.drifts = !tested && request.centred > 0;

    // A tested statistic ignores the fitted lines, and a cointegrated y must not keep its fit on x.
    Matrix& seasonal = drawn.assembly.fixed.pattern =
        path_of(repeated(seasons, periods_), coverage);
    if (!tested || (request_.keeps_lines && sample.x.empty())) {
      drawn.assembly.hold_lines(coverage, [&](Index i) -> Vector {
        Vector line = series_of(variable(v), i) - rest.col(i);
        if (seasonal.size() > 0) line -= seasonal.col(i);
        return line - detrended(line, 2);
      });
    }
    hold_baseline(v, drawn.assembly);
    return drawn;
  }

  /// Of the observed values, with their gaps closed up; NaN if they are all zero.
  static double first_autocorrelation(const VectorRef& values) {
    double before = 0, products = 0, squares = 0;
    for (const double value : values) {
      if (!std::isnan(value)) products += before * value, squares += value * value, before = value;
    }
    return products / squares;
  }

  /// Each term that a test fits takes slow swings out of a walk, and makes it harder to tell.
  double resolvable_root(const Dynamics& dynamics) const {
    const Index regressors = regressors_of(data_.sample(), 0, model_.fitted_terms).cols();
    const double terms =
        (request_.trending ? 2 : 1) + static_cast<double>(regressors) + model_.searched_terms;
    const double information =
        static_cast<double>(periods_) * std::sqrt(dynamics.independent_units);
    return std::max(kLeastMaxRoot, 1 - kResolution * (1 + terms) / information);
  }

  /// Puts back what the test's own model took out of y.
  void hold_baseline(std::size_t v, Assembly& assembly) const {
    if (v > 0 || model_.baseline.values.empty()) return;
    const Variable baseline{model_.baseline.view(), variable(0).coverage};
    Matrix steps = assembly.integrated ? Changes(baseline).values : to_matrix(baseline.values);
    for (Index i = 0; assembly.integrated && i < steps.cols(); ++i)
      assembly.anchor[i] += baseline.values(whole_span(*baseline.coverage, i).begin, i);
    if (assembly.fixed.pattern.size() > 0) steps += repeated(assembly.fixed.pattern, periods_);
    assembly.fixed.pattern = std::move(steps);
  }

  /// Takes the common factors out of centred changes, to be drawn each with its own dynamics.
  /// With the units' dynamics, a persistent factor's long swings would be shared too little.
  std::vector<std::pair<Component, Vector>> split_factors(Changes& changes) const {
    Outliers ignored;
    const Common common = find_common(changes, ignored, execution_);
    const double permanent = request_.options.permanent;
    std::vector<std::pair<Component, Vector>> factors;
    for (Index k = 0; k < common.shares.size(); ++k) {
      const Matrix path = path_of(common.factors.col(k), Coverage(periods_, 1));
      Changes factor(Sample(view_of(path)).y);
      const Vector loadings = common.shares[k] * common.loadings.col(k);
      changes.values.noalias() -= common.factors.col(k) * loadings.transpose();
      const Dynamics dynamics = fit_dynamics(factor, {permanent, 1, true, true, {}}, execution_);
      factors.emplace_back(
          walk_component(std::move(factor), dynamics, {permanent, 0, true, true, {}},
                         Vector::Zero(1), 1, execution_),
          loadings);
    }
    return factors;
  }

  bool ignores_lines() const {
    const std::vector<Trend>& trends = request_.terms.trend;
    return !request_.keeps_lines &&
           std::all_of(trends.begin(), trends.end(), [](Trend t) { return t == Trend::linear; });
  }

  /// `held` has the changes that the draws of each x hold, but for their seasons and outliers, and
  /// gains those of this variable.
  FittedPart fit_walk(std::size_t v, bool hold_common, std::vector<FixedPart>& held) {
    Walk& walk = *walks_[v];
    Changes changes = hold_common == common_ ? std::move(walk.changes)
                                             : Changes(walk.changes);  // the last set takes them
    const Coverage& coverage = *variable(v).coverage;
    if (hold_common) walk.common.remove_from(changes);
    // Where the statistic ignores drifts, changes are not centred without a trend: flipping the
    // signs of a drift makes it noise, which errs on the safe side.
    const bool keeps_drifts = request_.trending ? request_.keeps_lines : model_.drifts;
    const double centred = request_.trending || request_.explosive ? 1
                           : keeps_drifts                          ? drift_evidence(changes)
                                                                   : 0;
    const Vector drifts =
        centred > 0 ? Vector(centred * drifts_of(changes)) : Vector::Zero(changes.units());
    changes.values.rowwise() -= drifts.transpose();
    const double permanent = request_.options.permanent, root = v == 0 ? request_.root : 1;
    decltype(FittedPart::factors) factors;
    if (request_.explosive && v == 0) factors = split_factors(changes);
    const DynamicsRequest request{permanent, centred, true, true, {}};
    const Dynamics dynamics = fit_dynamics(changes, request, execution_);
    subtract_cells(walk.outliers.innovational, changes);
    FittedPart drawn{
        walk_component(std::move(changes), dynamics, request, drifts, root, execution_),
        {true, {}, {}},
        described(dynamics, dynamics.deviations, true),
        std::move(factors)};
    drawn.component.links = walk.links;
    drawn.component.held = fading(walk.outliers.held, root, periods_);
    const FirstOrder middle(dynamics.autocorrelation, permanent);
    drawn.fit.ar = with_root(shared_autoregression(dynamics, permanent, periods_), middle.ar);
    drawn.fit.ma = {middle.ma};
    drawn.fit.drifts = keeps_drifts && centred > 0;
    drawn.fit.linked = !walk.links.empty();
    drawn.fit.seasons = static_cast<int>(walk.seasons.rows());
    drawn.fit.outliers = walk.outliers.count;
    drawn.fit.factors = static_cast<int>(walk.common.shares.size());

    const Common& common = walk.common;
    if (hold_common) {
      Matrix steps = common.factors * common.shares.asDiagonal();
      // A drift that the statistic ignores would only cost the draws their digits.
      if (ignores_lines()) steps.rowwise() -= steps.colwise().mean().eval();
      held[v].add(steps, common.loadings);
    }
    if (drawn.fit.drifts) held[v].add(Vector::Ones(periods_), drifts);
    for (const Link& link : walk.links) add_linked(link, held[link.source + 1], held[v]);
    drawn.assembly.fixed = {held[v].factors, held[v].loadings, walk.seasons};
    for (Index i = 0; i < coverage.units(); ++i) {
      drawn.assembly.anchor.push_back(
          coverage.count(i) > 0 ? variable(v).values(whole_span(coverage, i).begin, i) : 0);
    }
    hold_baseline(v, drawn.assembly);
    return drawn;
  }

  void add_set(bool hold_common) {
    const std::size_t count = walks_.size();
    SignedNull set;
    set.layout = data_.sample();
    set.presample = presample_for(periods_);
    set.variables.resize(count);
    set.independent_units = null_.description.independent_units = model_.independent_units;
    std::vector<VariableFit> fits(count);
    std::vector<FixedPart> held(count);
    for (std::size_t c = 0; c < count; ++c) {  // the regressors come first, since y links to them
      const std::size_t v = (c + 1) % count;
      FittedPart drawn = walks_[v]                ? fit_walk(v, hold_common, held)
                         : hold_common == common_ ? std::move(*levels_[v])
                                                  : FittedPart(*levels_[v]);
      for (auto& [factor, loadings] : drawn.factors) {
        drawn.component.links.push_back(
            {set.components.size(), 0, {loadings.begin(), loadings.end()}});
        set.components.push_back(std::move(factor));
      }
      set.variables[v] = {std::move(drawn.assembly), set.components.size()};
      set.components.push_back(std::move(drawn.component));
      set.layout.variable(v).values.data = nullptr;
      fits[v] = std::move(drawn.fit);
    }
    if (model_.kind == Kind::regression) fits.resize(1);  // nothing was fitted to x
    if (null_.sets.empty()) null_.description.variables = std::move(fits);
    null_.sets.push_back(std::move(set));
  }

  OwnedSample data_;
  const NullRequest& request_;
  const NullModel& model_;
  const Execution& execution_;
  const Index periods_;
  std::vector<std::optional<Walk>> walks_;
  std::vector<std::optional<FittedPart>> levels_;
  bool common_ = false;  ///< some variable has a common part
  FittedNull null_;
};

}  // namespace

}  // namespace fitted

FittedNull fit_null(const Sample& sample, const NullRequest& request, const Execution& execution) {
  const auto [permanent, max_root, seasons] = request.options;
  if (!(permanent >= 0.01 && permanent <= 1))
    throw OptionError("permanent", "must lie between 0.01 and 1");
  if (max_root && !(*max_root >= 0 && *max_root < 1))
    throw OptionError("max_root", "must be at least 0, and below 1");
  if (seasons < 0) throw OptionError("seasons", "must not be negative");
  return fitted::NullFitter(sample, request, execution).run();
}

}  // namespace panelroots
