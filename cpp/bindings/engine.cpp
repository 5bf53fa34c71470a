// Everything that takes a panel. The GIL is released before the data are first read.
#include "convert.hpp"

namespace panelroots::bindings {

namespace {

template <class T>
py::dict arrays_by_name(Named<T>& entries) {
  py::dict result;
  for (auto& [name, values] : entries) result[name.c_str()] = to_array(std::move(values));
  return result;
}

/// The units with an interior gap in y or in any x.
std::vector<std::vector<Index>> gapped_units(const Sample& sample) {
  std::vector<std::vector<Index>> gapped(sample.size());
  for (std::size_t v = 0; v < sample.size(); ++v) {
    const Coverage& coverage = *sample.variable(v).coverage;
    for (Index i = 0; !coverage.balanced() && i < coverage.units(); ++i) {
      if (coverage.runs(i).size() > 1) gapped[v].push_back(i);
    }
  }
  return gapped;
}

py::dict describe_sample(const Sample& sample) {
  return py::dict("gapped"_a = gapped_units(sample), "balanced"_a = sample.y.coverage->balanced(),
                  "longest"_a = sample.y.coverage->longest());
}

py::dict run(const Statistic& statistic, const Array& y, const std::vector<Array>& x, Method method,
             Index reps, std::uint64_t seed, int threads, Resampling resampling, int block_length,
             const py::object& progress) {
  const Inference inference{
      method, reps, seed, threads, resampling, block_length, progress_through(progress)};
  const PanelView y_view = view_of_array(y);
  const std::vector<PanelView> x_views = views_of_arrays(x);
  Sample sample;
  TestResult result =
      without_gil([&] { return run_test(statistic, sample = Sample(y_view, x_views), inference); });

  py::dict out = describe_sample(sample), details;
  py::list names, tails;
  for (const Row& row : result.rows) {
    names.append(row.name);
    tails.append(row.tail);
  }
  Outcome& outcome = result.outcome;
  for (const auto& [name, value] : outcome.details) details[name.c_str()] = value;
  out["names"] = names;
  out["tails"] = tails;
  out["headline"] = result.headline;
  out["values"] = outcome.values;
  out["pvalues"] = result.pvalues;
  out["critical_values"] = result.critical_values;
  out["null_curve"] = to_array(std::move(result.null_curve));
  out["method"] = result.method;
  out["resampling"] = result.resampling;
  out["block_length"] = result.block_length;
  out["reps"] = result.reps;
  out["pool"] = result.pool;
  out["pvalue_error"] = result.pvalue_error;
  out["null_fit"] = result.null_fit;
  out["units"] = arrays_by_name(outcome.units);
  out["tables"] = arrays_by_name(outcome.tables);
  out["details"] = details;
  out["notes"] = outcome.notes;
  out["capped"] = outcome.capped;
  return out;
}

py::dict estimate(const Options& options, const Array& y, const std::vector<Array>& x, bool pooled,
                  std::optional<std::pair<int, int>> dynamics, int threads) {
  const PanelView y_view = view_of_array(y);
  const std::vector<PanelView> x_views = views_of_arrays(x);
  const py::object none = py::none();
  Monitor monitor(progress_through(none));
  const Execution execution{threads > 0 ? threads : available_threads(), &monitor};
  Sample sample;
  Estimate result = without_gil([&] {
    sample = Sample(y_view, x_views);
    return dynamics ? dols(sample, options, dynamics->first, dynamics->second, pooled, execution)
                    : fmols(sample, options, pooled, execution);
  });
  py::dict out = describe_sample(sample);
  out["params"] = result.params;
  out["std_errors"] = result.std_errors;
  out["t_at_zero"] = result.t_at_zero;
  out["t_per_unit"] = result.t_per_unit;
  out["unit_params"] = to_array(std::move(result.unit_params));
  out["unit_std_errors"] = to_array(std::move(result.unit_std_errors));
  out["nobs"] = to_array(std::move(result.nobs));
  return out;
}

void bind_null_fit(py::module_& module) {
  py::enum_<Caution>(module, "Caution")
      .value("few_periods", Caution::few_periods)
      .value("nearly_stationary", Caution::nearly_stationary)
      .value("nearly_integrated", Caution::nearly_integrated);
  py::class_<VariableFit>(module, "VariableFit")
      .def_readonly("integrated", &VariableFit::integrated)
      .def_readonly("ar", &VariableFit::ar)
      .def_readonly("ma", &VariableFit::ma)
      .def_readonly("units_differ", &VariableFit::units_differ)
      .def_readonly("factors", &VariableFit::factors)
      .def_readonly("drifts", &VariableFit::drifts)
      .def_readonly("linked", &VariableFit::linked);
  py::class_<NullFit>(module, "NullFit")
      .def_readonly("variables", &NullFit::variables)
      .def_readonly("mean_run", &NullFit::mean_run)
      .def_readonly("independent_units", &NullFit::independent_units)
      .def_readonly("cautions", &NullFit::cautions);
}

}  // namespace

void bind_engine(py::module_& module) {
  bind_null_fit(module);
  module.def("run", &run);
  module.def("estimate", &estimate);
  module.def("number_of_factors", [](const Array& y, const Factors& factors) {
    const PanelView view = view_of_array(y);
    const FactorChoice choice =
        without_gil([&] { return number_of_factors(Sample(view), factors); });
    return py::make_tuple(choice.count, choice.criterion, choice.variance_share);
  });
  module.def("null_unit_statistics", [](const Statistic& statistic, const Array& design,
                                        Index panels, std::uint64_t seed) {
    const PanelView view = view_of_array(design);
    return to_array(without_gil([&] {
      return null_unit_statistics(statistic, Sample(view), {}, panels, seed, {available_threads()});
    }));
  });
  module.def("simulate_limit_moments", [](CointegrationTest test, Trend trend, int regressors,
                                          Index draws, std::uint64_t seed) {
    std::vector<std::pair<double, double>> pairs;
    const py::gil_scoped_release release;
    for (const Moments& m :
         simulate_limit_moments(test, trend, regressors, draws, seed, {available_threads()})) {
      pairs.emplace_back(m.mean, m.variance);
    }
    return pairs;
  });
  module.def("available_threads", &available_threads);
  module.def("cache_bytes", &cache_bytes);
  module.def("clear_cache", &clear_cache);
  module.def("instruction_set", &instruction_set);
}

}  // namespace panelroots::bindings
