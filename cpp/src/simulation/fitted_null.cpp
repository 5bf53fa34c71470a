#include "simulation/fitted_null.hpp"

#include <algorithm>
#include <utility>

#include "panel/key.hpp"
#include "simulation/common_shocks.hpp"
#include "simulation/innovations.hpp"
#include "simulation/random_part.hpp"
#include "simulation/regressor_links.hpp"
#include "simulation/series_fit.hpp"

namespace panelroots {

namespace {

/// With fewer periods, common signs have too few patterns to resolve a 1% test.
constexpr Index kFewestSignedPeriods = 9;
constexpr double kShortRun = 2.5, kTrendingRun = 3, kLongRun = 5;

/// Signs that never change give back the data, so no p-value is much below the chance of that. This
/// keeps it to 1%.
double longest_mean_run(Index periods) {
  const double flip = 1 - std::pow(0.01, 1.0 / std::max<Index>(periods - 2, 1));
  return std::max(1.0, std::floor(5 / flip) / 10);
}

void append_values(std::string& key, const PanelView& values) {
  append_key(key, values.periods);
  append_key(key, values.units);
  const bool by_rows = values.unit_stride == 1 && values.period_stride == values.units;
  append_key(key, by_rows);
  if (by_rows || (values.period_stride == 1 && values.unit_stride == values.periods)) {
    key.append(reinterpret_cast<const char*>(values.data),
               values.periods * values.units * sizeof(double));
    return;
  }
  for (Index i = 0; i < values.units; ++i) {
    for (Index t = 0; t < values.periods; ++t) append_key(key, values(t, i));
  }
}

/// A variable made ready for its fit.
struct RandomPart {
  bool integrated;
  int terms;
  Grid values;  ///< changes or levels, less the `terms` deterministics
  Assembly assembly;
  bool drifts = false;
};

class NullFitter {
 public:
  NullFitter(const Sample& sample, const NullRequest& request, const Execution& execution)
      : data_(sample), request_(request), model_(request.model), execution_(execution) {
    for (std::size_t v = 0; v < request.demeaned; ++v)
      data_.replace(v, without_common_path(sample.variable(v).values, execution));
    if (model_.baseline.values.empty()) return;
    const PanelView y = data_.sample().y.values;
    Grid rest = model_.baseline;
    for (Index t = 0; t < rest.rows; ++t) {
      for (Index i = 0; i < rest.cols; ++i) rest(t, i) = y(t, i) - rest(t, i);
    }
    data_.replace(0, std::move(rest));
  }

  FittedNull run() {
    const Sample& sample = data_.sample();
    const bool short_panel = sample.y.periods() < kFewestSignedPeriods;
    found().independent_units = form().independent_units = model_.independent_units || short_panel;
    if (short_panel && !model_.independent_units) found().cautions.push_back(Caution::few_periods);
    found().variables.resize(sample.size());
    form().variables.resize(sample.size());

    std::vector<RandomPart> parts;
    for (std::size_t v = 0; v < sample.size(); ++v) parts.push_back(random_part(v));
    const std::vector<Link> links = link_to_regressors(parts);
    std::vector<SeriesFit> fits(sample.size());
    std::vector<std::function<void()>> tasks;
    for (std::size_t v = 0; v < sample.size(); ++v) {
      tasks.emplace_back([&, v] {
        fits[v] = fit_series(std::exchange(parts[v].values, {}), kind_of(v, parts[v]), execution_);
      });
    }
    side_by_side(sample.y.periods() * sample.y.units(), execution_, tasks);
    // The regressors' components come first, since y's may link to them.
    for (std::size_t v = 1; v < sample.size(); ++v)
      add_variable(v, parts[v], std::move(fits[v]), {});
    add_variable(0, parts[0], std::move(fits[0]), links);
    add_baseline(form().variables[0].baseline);
    finish(sample);
    return std::move(null_);
  }

 private:
  SignedNull& form() { return null_.form; }
  NullFit& found() { return null_.description; }
  bool own_past() const { return model_.kind == NullModel::Kind::own_past; }

  /// Takes out of y's changes what those of the regressors account for.
  std::vector<Link> link_to_regressors(std::vector<RandomPart>& parts) const {
    if (!request_.links || !parts[0].integrated || parts.size() == 1) return {};
    std::vector<LinkSource> sources;
    for (std::size_t v = 1; v < parts.size(); ++v) {
      PanelView steps = parts[v].values.view();
      if (!parts[v].integrated) steps.data += steps.units, --steps.periods;  // y's start later
      sources.push_back({v - 1, steps});
    }
    return take_out_regressors(parts[0].values, sources, execution_);
  }

  RandomPart random_part(std::size_t v) const {
    const Variable& variable = data_.sample().variable(v);
    const int terms = request_.trending ? 2 : 1;
    const bool integrated =
        own_past() ? looks_integrated(variable.values, terms) : model_.integrates(v);
    RandomPart part{
        integrated, terms, {}, {0, integrated, std::vector<double>(variable.units()), {}}};
    if (integrated) {
      walk(variable, part);
      return part;
    }
    part.values = v > 0 || own_past() ? detrended_units(variable.values, terms, execution_)
                                      : stationary_y(data_.sample(), execution_);
    if (v == 0 && !own_past() && !request_.keeps_lines) return part;
    part.assembly.baseline = part.values;
    for (Index t = 0; t < variable.periods(); ++t) {
      for (Index i = 0; i < variable.units(); ++i) {
        const double fitted = variable.values(t, i) - part.values(t, i);
        part.assembly.baseline(t, i) = std::isnan(fitted) ? 0.0 : fitted;
      }
    }
    return part;
  }

  Grid stationary_y(const Sample& sample, const Execution& team) const {
    return model_.stationary_part ? model_.stationary_part(sample)
                                  : stationary_part(sample, request_.options, team);
  }

  /// Changes are centred only if they may have a mean: without that step the signs are exact.
  void walk(const Variable& variable, RandomPart& part) const {
    part.values = changes_of(variable.values, execution_);
    const double share =
        request_.trending && !request_.keeps_lines ? 0 : drift_share(part.values, execution_);
    part.terms = request_.trending || share > 0;
    part.drifts = share > 0 && (request_.trending ? request_.keeps_lines : request_.keeps_drifts);
    if (part.terms > 0) {
      centre_units(part.values, std::vector<double>(part.values.rows, 1.0), execution_);
      // In a short panel the error of a plain mean hides how calm the calm periods are.
      for (int pass = 0; pass < (part.values.rows < 60 ? 3 : 1); ++pass) {
        const ScaledPanel panel(part.values, execution_, Centred::by_weights);
        centre_units(part.values, panel.weights, execution_);
        if (!panel.uneven()) break;
      }
    }
    if (part.drifts) part.assembly.baseline = Grid(variable.periods(), variable.units());
    for (Index i = 0; i < variable.units(); ++i) {
      const auto runs = variable.coverage->runs(i);
      if (runs.size() == 0) continue;
      const Index first = runs.first->begin, last = (runs.last - 1)->end - 1;
      part.assembly.anchor[i] = variable.values(first, i);
      if (!part.drifts || last == first) continue;
      const double slope = (variable.values(last, i) - variable.values(first, i)) / (last - first);
      for (Index t = 0; t < variable.periods(); ++t)
        part.assembly.baseline(t, i) = std::sqrt(share) * slope * (t - first);
    }
  }

  void add_baseline(Grid& baseline) const {
    if (baseline.values.empty())
      baseline = model_.baseline;
    else
      for (std::size_t k = 0; k < model_.baseline.values.size(); ++k)
        baseline.values[k] += model_.baseline.values[k];
  }

  SeriesKind kind_of(std::size_t v, const RandomPart& part) {
    SeriesKind kind{part.integrated, part.terms, {}, 3 * v, form().independent_units};
    kind.tested = kind.may_leave_null = v == 0 && !own_past();
    if (part.integrated) return kind;
    kind.reduce = [this, tested = kind.tested, terms = part.terms](const Grid& drawn,
                                                                   const Execution& team) {
      if (!tested) return detrended_units(drawn.view(), terms, team);
      Sample sample = data_.sample();
      sample.y.values = drawn.view();
      return stationary_y(sample, team);
    };
    kind.regressors = {[this](Index unit) { return regressors_of(data_.sample(), model_, unit); },
                       static_cast<Index>(data_.sample().x.size())};
    return kind;
  }

  void add_variable(std::size_t v, RandomPart& part, SeriesFit fit,
                    const std::vector<Link>& links) {
    const SeriesKind kind = kind_of(v, part);
    VariableFit& described = found().variables[v];
    described = {part.integrated,
                 {},
                 {fit.pooled.ma.begin() + 1, fit.pooled.ma.end()},
                 fit.heterogeneous,
                 0,
                 part.drifts,
                 !links.empty(),
                 fit.lowest_root.value_or(0)};
    for (std::size_t j = 1; j < fit.pooled.ar.size(); ++j)
      described.ar.push_back(0 - fit.pooled.ar[j]);
    // The error in a link's weights leaves a slow walk even in a cointegrated y.
    const bool said = form().independent_units && fit.caution == Caution::short_and_wide;
    if (kind.tested && fit.caution && links.empty() && !said)
      found().cautions.push_back(*fit.caution);
    scores_.insert(v == 0 ? scores_.begin() : scores_.end(), fit.scores.begin(), fit.scores.end());

    std::optional<Component> own;
    if (kind.tested && !kind.independent_units && !fit.beyond_null)
      own = split_common_shocks(fit, kind, described.factors);
    Component component = own ? std::move(*own) : std::move(fit).component();
    component.links.insert(component.links.end(), links.begin(), links.end());
    part.assembly.component = form().components.size();
    form().components.push_back(std::move(component));
    form().variables[v] = std::move(part.assembly);
  }

  /// Common shocks and the units' own may have dynamics that one model for their sum blurs, and
  /// that tests which remove the factors then see. If so, each gets a further model: this adds
  /// the common component, counts its `factors` and returns the units' own. It also decides
  /// whether signs come in runs.
  std::optional<Component> split_common_shocks(const SeriesFit& whole, SeriesKind kind,
                                               int& factors) {
    const auto decide_runs = [&](const ScaledPanel& panel) {
      if (lead_lag_evidence(panel) > 2.2) found().mean_run = kLongRun;
    };
    // Few independent units leave the dynamics in doubt. Runs carry over what the model missed,
    // which matters more once the changes have lost their means.
    if (!whole.white() && whole.effective_units * 1.3 < whole.residuals.cols)
      found().mean_run = kind.differences && kind.terms > 0 ? kTrendingRun : kShortRun;
    const ScaledPanel panel(whole.residuals, execution_);
    CommonPart common = common_part(whole.residuals, panel);
    const auto keep_whole = [&] {
      kind.terms > 0 ? decide_runs(ScaledPanel(whole.ready(), execution_)) : decide_runs(panel);
      return std::nullopt;
    };
    // Further models would mistake the trace of a fitted curve or break for dynamics.
    if (common.factors == 0 || model_.stationary_part) return keep_whole();
    kind.reduce = nullptr;
    kind.may_leave_null = false;
    kind.terms = std::min(kind.terms, 1);
    kind.order = own_order(panel);
    const auto fit_part = [&](const Grid& values, Spread spread, int stream, SeriesFit& fit) {
      return [&, spread, stream] {
        SeriesKind part = kind;
        part.spread = spread;
        part.stream += stream;
        fit = fit_series(values, part, execution_);
      };
    };
    SeriesFit rest, shared;
    Grid& own = common.own;
    side_by_side(own.rows * own.cols, execution_,
                 {fit_part(own, Spread::deviations, 1, rest),
                  fit_part(common.shared, Spread::none, 2, shared)});
    if (rest.white() && shared.white()) return keep_whole();

    scores_.insert(scores_.begin(), shared.scores.begin(), shared.scores.end());
    scores_.insert(scores_.begin(), rest.scores.begin(), rest.scores.end());
    const double *a = rest.innovations.row(rest.innovations.rows - own.rows),
                 *b = shared.innovations.row(shared.innovations.rows - own.rows);
    for (double& value : own.values) value = 0 * value + *a++ + *b++;
    decide_runs(ScaledPanel(own, execution_));
    const auto after_whole = [&](SeriesFit part) {
      for (std::size_t i = 0; i < part.units.size(); ++i) {
        part.units[i] =
            bounded(multiplied(part.units[i], whole.units[i]), kind.differences, whole.floor);
      }
      return std::move(part).component();
    };
    form().components.push_back(after_whole(std::move(shared)));
    Component component = after_whole(std::move(rest));
    component.links.push_back(
        {form().components.size() - 1, 0, std::vector<double>(own.cols, 1.0)});
    factors = common.factors;
    return component;
  }

  /// Gives every component the longest presample.
  void finish(const Sample& sample) {
    Index rows = sample.y.periods();
    for (const Component& component : form().components)
      rows = std::max(rows, component.innovations.rows);
    for (Component& component : form().components) {
      Grid& e = component.innovations;
      if (e.rows == rows) continue;
      Grid longer(rows, e.cols);
      std::copy(e.values.begin(), e.values.end(), longer.row(rows - e.rows));
      e = std::move(longer);
    }
    form().presample = rows - sample.y.periods();
    found().mean_run = std::min(found().mean_run, longest_mean_run(sample.y.periods()));
    form().signs = SignLaw(rows, found().mean_run, scores_);
    form().design = sample;
    for (std::size_t v = 0; v < sample.size(); ++v) form().design.variable(v).values.data = nullptr;
  }

  OwnedSample data_;
  const NullRequest& request_;
  const NullModel& model_;
  const Execution& execution_;
  FittedNull null_;
  std::vector<SignScore> scores_;  ///< those that matter most come first
};

}  // namespace

NullRequest::NullRequest(const Statistic& statistic, const Sample& sample,
                         const NullModel& null_model)
    : model(null_model) {
  const Traits& traits = statistic.traits();
  options.trend = statistic.options().trend;
  const auto linear = std::count(options.trend.begin(), options.trend.end(), Trend::linear);
  trending = linear > 0;
  // A cross-section mean jumps when a unit joins or leaves.
  bool ragged = false;
  for (std::size_t v = 0; v < sample.size(); ++v)
    ragged = ragged || !sample.variable(v).coverage->balanced();
  keeps_drifts = model.drifts || model.averages_x || traits.regresses_levels ||
                 model.kind == NullModel::Kind::own_past;
  keeps_lines = (ragged && (model.averages_x || statistic.options().demean)) ||
                (keeps_drifts && trending && linear < static_cast<Index>(options.trend.size()));
  // Units may be stationary around a common walk, which must then not decide their null.
  if (statistic.options().demean && !model.integrates(0) && model.kind != NullModel::Kind::own_past)
    demeaned = traits.demeans_x ? sample.size() : 1;
  links = !model.averages_x && model.kind != NullModel::Kind::own_past &&
          std::all_of(sample.x.begin(), sample.x.end(), [&](const Variable& x) {
            return x.units() == 1 || x.units() == sample.y.units();
          });
}

std::optional<std::string> NullRequest::key(const Sample& sample) const {
  if (model.stationary_part || model.fitted_terms) return std::nullopt;
  std::string key = make_key(std::string("fitted null"), model.kind, model.independent_units,
                             model.baseline.values, options.trend, keeps_lines,
                             keeps_drifts && !trending, links && !sample.x.empty(), demeaned);
  for (std::size_t v = 0; v < sample.size(); ++v) append_values(key, sample.variable(v).values);
  return key;
}

std::size_t FittedNull::bytes() const {
  std::size_t values = 0;
  for (const Component& c : form.components)
    values += c.innovations.values.size() + c.ar.values.size() + c.ma.values.size();
  for (const Assembly& variable : form.variables)
    values += variable.anchor.size() + variable.baseline.values.size();
  return values * sizeof(double) + form.signs.bytes();
}

FittedNull fit_null(const Sample& sample, const NullRequest& request, const Execution& execution) {
  return NullFitter(sample, request, execution).run();
}

}  // namespace panelroots
