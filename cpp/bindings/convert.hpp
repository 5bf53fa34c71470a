// Between numpy and the core's plain types.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "panelroots/panelroots.hpp"

namespace panelroots::bindings {

namespace py = pybind11;
using namespace pybind11::literals;

/// Any strides; other dtypes are converted.
using Array = py::array_t<double, py::array::forcecast>;

inline PanelView view_of_array(const Array& array) {
  constexpr auto kSize = static_cast<py::ssize_t>(sizeof(double));
  if (array.ndim() != 2) throw std::invalid_argument("a panel must have two dimensions");
  if (array.strides(0) % kSize != 0 || array.strides(1) % kSize != 0 ||
      reinterpret_cast<std::uintptr_t>(static_cast<const py::array&>(array).data()) %
              alignof(double) !=
          0) {
    throw std::invalid_argument("a panel must be aligned in memory");
  }
  return {array.data(), array.shape(0), array.shape(1), array.strides(0) / kSize,
          array.strides(1) / kSize};
}

inline std::vector<PanelView> views_of_arrays(const std::vector<Array>& arrays) {
  std::vector<PanelView> views;
  for (const Array& array : arrays) views.push_back(view_of_array(array));
  return views;
}

/// Hands the storage to numpy without a copy.
inline py::array to_array(std::vector<double>&& values, std::vector<py::ssize_t> shape = {}) {
  if (shape.empty()) shape = {static_cast<py::ssize_t>(values.size())};
  if (values.empty()) return py::array_t<double>(shape);
  auto owned = std::make_unique<std::vector<double>>(std::move(values));
  const py::capsule owner(owned.get(),
                          [](void* p) { delete static_cast<std::vector<double>*>(p); });
  return py::array_t<double>(shape, owned.release()->data(), owner);
}

inline py::array to_array(Grid&& grid) {
  return to_array(std::move(grid.values), {grid.rows, grid.cols});
}

/// The units with an interior gap in y or in any x.
inline std::vector<std::vector<Index>> gapped_units(const Sample& sample) {
  std::vector<std::vector<Index>> gapped(sample.size());
  for (std::size_t v = 0; v < sample.size(); ++v) {
    const Coverage& coverage = *sample.variable(v).coverage;
    for (Index i = 0; !coverage.balanced() && i < coverage.units(); ++i) {
      if (coverage.runs(i).size() > 1) gapped[v].push_back(i);
    }
  }
  return gapped;
}

inline py::dict describe_sample(const Sample& sample) {
  const Coverage& y = *sample.y.coverage;
  int shortest = y.longest();
  for (Index i = 0; !y.balanced() && i < y.units(); ++i) shortest = std::min(shortest, y.count(i));
  return py::dict("gapped"_a = gapped_units(sample), "balanced"_a = y.balanced(),
                  "lengths"_a = py::make_tuple(shortest, y.longest()));
}

/// Runs Python's signal handlers, so that Ctrl-C stops the work, then `callback` unless it is None.
inline Progress progress_through(const py::object& callback) {
  return [&callback](Index done, Index total) {
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!callback.is_none()) callback(done, total);
  };
}

template <class Work>
auto without_gil(Work&& work) {
  const py::gil_scoped_release release;
  return work();
}

void bind_options(py::module_& module);
void bind_statistics(py::module_& module);
void bind_engine(py::module_& module);
void bind_estimators(py::module_& module);
void bind_distributions(py::module_& module);
void bind_processes(py::module_& module);

}  // namespace panelroots::bindings
