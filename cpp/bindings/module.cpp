#include "convert.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace panelroots;
  namespace py = pybind11;
  module.doc() = "The compiled core of panelroots. Private.";

  py::enum_<Cause>(module, "Cause")
      .value("other", Cause::other)
      .value("empty", Cause::empty)
      .value("too_short", Cause::too_short)
      .value("out_of_range", Cause::out_of_range)
      .value("no_variation", Cause::no_variation)
      .value("collinear", Cause::collinear)
      .value("explosive", Cause::explosive)
      .value("unbalanced", Cause::unbalanced)
      .value("mismatched", Cause::mismatched)
      .value("too_few_units", Cause::too_few_units)
      .value("too_many_units", Cause::too_many_units)
      .value("not_one_series", Cause::not_one_series)
      .value("too_many_factors", Cause::too_many_factors)
      .value("few_complete_periods", Cause::few_complete_periods)
      .value("demeaned_one_series", Cause::demeaned_one_series)
      .value("far_from_zero", Cause::far_from_zero)
      .value("no_average", Cause::no_average);
  // Its one argument lists (unit, reason, variable, period, cause); Python adds labels and advice.
  module.attr("DataError") = py::reinterpret_steal<py::object>(
      PyErr_NewException("panelroots._core.DataError", PyExc_ValueError, nullptr));
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const OptionError& error) {
      PyErr_SetObject(py::module_::import("panelroots._errors").attr("CoreOptionError").ptr(),
                      py::make_tuple(error.option, error.reason).ptr());
    } catch (const DataError& error) {
      py::list problems;
      for (const Problem& p : error.problems)
        problems.append(py::make_tuple(p.unit, p.reason, p.variable, p.period, p.cause));
      PyErr_SetObject(py::module_::import("panelroots._core").attr("DataError").ptr(),
                      py::make_tuple(problems).ptr());
    }
  });

  bindings::bind_options(module);
  bindings::bind_statistics(module);
  bindings::bind_engine(module);
  bindings::bind_estimators(module);
  bindings::bind_distributions(module);
  bindings::bind_processes(module);
}
