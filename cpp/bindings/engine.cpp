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

py::dict run(const StatisticHandle& test, const PanelView& y, const PanelViews& x, Method method,
             Index reps, std::uint64_t seed, int threads, Resampling resampling, int block_length,
             const NullOptions& null, const py::object& progress) {
  const Inference inference{
      method, reps, seed, threads, resampling, block_length, progress_through(progress), null};
  Sample sample;
  TestResult result =
      without_gil([&] { return run_test(*test.statistic, sample = Sample(y, x), inference); });

  py::dict out = describe_sample(sample), details;
  py::list names, tails, notes;
  for (const Row& row : result.rows) {
    names.append(row.name);
    tails.append(row.tail);
  }
  Findings& outcome = result.outcome;
  for (const auto& [name, value] : outcome.details) details[name.c_str()] = value;
  for (const Note& note : outcome.notes) notes.append(py::make_tuple(note.text, note.cause));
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
  out["pvalue_held"] = result.pvalue_held;
  out["pvalue_textbook"] = result.pvalue_textbook;
  out["disagreement"] = result.disagreement;
  out["units"] = arrays_by_name(outcome.units);
  out["tables"] = arrays_by_name(outcome.tables);
  out["details"] = details;
  out["notes"] = notes;
  out["capped"] = outcome.capped;
  return out;
}

void bind_null_fit(py::module_& module) {
  py::enum_<Feature>(module, "Feature")
      .value("none", Feature::none)
      .value("dynamics", Feature::dynamics)
      .value("dependence", Feature::dependence)
      .value("volatility", Feature::volatility)
      .value("fixed_parts", Feature::fixed_parts)
      .value("common_part", Feature::common_part);
  py::class_<VariableFit>(module, "VariableFit")
      .def_readonly("integrated", &VariableFit::integrated)
      .def_readonly("ar", &VariableFit::ar)
      .def_readonly("ma", &VariableFit::ma)
      .def_readonly("weights", &VariableFit::weights)
      .def_readonly("root", &VariableFit::root)
      .def_readonly("max_root", &VariableFit::max_root)
      .def_readonly("permanent_share", &VariableFit::permanent_share)
      .def_readonly("unit_spread", &VariableFit::unit_spread)
      .def_readonly("effective_units", &VariableFit::effective_units)
      .def_readonly("drifts", &VariableFit::drifts)
      .def_readonly("linked", &VariableFit::linked)
      .def_readonly("seasons", &VariableFit::seasons)
      .def_readonly("outliers", &VariableFit::outliers)
      .def_readonly("factors", &VariableFit::factors);
  py::class_<NullFit>(module, "NullFit")
      .def_readonly("variables", &NullFit::variables)
      .def_readonly("always_held", &NullFit::always_held)
      .def_readonly("independent_units", &NullFit::independent_units);
}

}  // namespace

void bind_engine(py::module_& module) {
  bind_null_fit(module);
  module.def("run", &run);
  module.def("screen_rows", [](const PanelView& y) {
    const Screening found = without_gil([&] { return screen_rows(y); });
    return py::make_tuple(found.left, found.right, found.one_series, found.straight, found.lowest,
                          found.highest);
  });
  module.def("drift_signs", [](const PanelView& y, int threads) {
    const DriftSigns found = without_gil([&] { return drift_signs(y, threads); });
    return py::make_tuple(found.common, found.own, found.straight);
  });
  module.def("plainly_stationary", [](const PanelView& y, bool trend) {
    return without_gil([&] { return plainly_stationary(y, trend); });
  });
  module.def("detrended_units", [](const PanelView& y) {
    return to_array(without_gil([&] { return detrended_units(y); }));
  });
  module.def("standardised_units", [](const PanelView& y) {
    return to_array(without_gil([&] { return standardised_units(y); }));
  });
  module.def("level_effect", [](const PanelView& y, const PanelViews& x, Trend trend) {
    return without_gil([&] { return level_effect(Sample(y, x), trend); });
  });
  module.def("number_of_factors", [](const PanelView& y, const Factors& factors) {
    const FactorChoice choice = without_gil([&] { return number_of_factors(Sample(y), factors); });
    return py::make_tuple(choice.count, choice.criterion, choice.variance_share);
  });
  module.def(
      "null_unit_statistics",
      [](const StatisticHandle& test, const PanelView& design, Index panels, std::uint64_t seed,
         const PanelViews& x) {
        return to_array(without_gil([&] {
          return null_unit_statistics(*test.statistic, Sample(design, x), panels, seed);
        }));
      },
      py::arg("statistic"), py::arg("design"), py::arg("panels"), py::arg("seed"),
      py::arg("x") = py::tuple());
  module.def("simulate_limit_moments", [](CointegrationTest test, Trend trend, int regressors,
                                          Index draws, std::uint64_t seed) {
    std::vector<std::pair<double, double>> pairs;
    const Unlocked unlocked;
    for (const Moments& m : simulate_limit_moments(test, trend, regressors, draws, seed)) {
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
