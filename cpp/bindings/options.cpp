// Enumerations cross as their positions in the lists of python/panelroots/_options.py.
#include "convert.hpp"

namespace panelroots::bindings {

void bind_options(py::module_& module) {
  py::class_<Options>(module, "Options")
      .def(py::init([](const std::vector<int>& trend, int lag_rule, std::vector<int> lags,
                       int max_lags, bool demean, int kernel, int bandwidth_rule, double bandwidth,
                       int compat, bool reference_solver) {
             Options options;
             options.trend.clear();
             for (int terms : trend) options.trend.push_back(static_cast<Trend>(terms));
             options.lag_rule = static_cast<LagRule>(lag_rule);
             options.lags = std::move(lags);
             options.max_lags = max_lags;
             options.demean = demean;
             options.long_run = {static_cast<Kernel>(kernel),
                                 static_cast<Bandwidth>(bandwidth_rule), bandwidth};
             options.compat = static_cast<Compat>(compat);
             options.reference_solver = reference_solver;
             return options;
           }),
           "trend"_a, "lag_rule"_a, "lags"_a, "max_lags"_a = -1, "demean"_a = false, "kernel"_a = 0,
           "bandwidth_rule"_a = 0, "bandwidth"_a = 0.0, "compat"_a = 0,
           "reference_solver"_a = false);

  py::class_<Covariates>(module, "Covariates").def(py::init([](int source, int lags, int leads) {
    return Covariates{static_cast<Covariates::Source>(source), lags, leads};
  }));
  py::class_<Factors>(module, "Factors")
      .def(py::init([](int count, int criterion, int max_count, bool standardize) {
        return Factors{count, static_cast<FactorCriterion>(criterion), max_count, standardize};
      }));
  py::class_<Averaging>(module, "Averaging")
      .def(py::init<std::vector<double>, std::vector<int>, bool>());
  py::class_<ProbitCombination>(module, "ProbitCombination")
      .def(py::init<double, double, std::vector<double>>());

  module.def("default_max_lags", &default_max_lags);
  module.def("default_fixed_lags", &default_fixed_lags);
}

}  // namespace panelroots::bindings
