#include "convert.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace panelroots;
  namespace py = pybind11;
  module.doc() = "The compiled core of panelroots. Private.";

  // Its one argument lists (unit, reason, variable, period), which Python turns into labels.
  module.attr("DataError") = py::reinterpret_steal<py::object>(
      PyErr_NewException("panelroots._core.DataError", PyExc_ValueError, nullptr));
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const DataError& error) {
      py::list problems;
      for (const Problem& p : error.problems)
        problems.append(py::make_tuple(p.unit, p.reason, p.variable, p.period));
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
