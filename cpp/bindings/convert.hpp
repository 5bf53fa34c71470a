// Between numpy and the core's plain types.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "gil.hpp"
#include "panelroots/panelroots.hpp"

/// Every panel enters here. It is read in place, whatever its strides, unless it must be converted:
/// another type or byte order, or memory that is not aligned, as unpickling can leave it.
template <>
struct pybind11::detail::type_caster<panelroots::PanelView> {
  PYBIND11_TYPE_CASTER(panelroots::PanelView, const_name("numpy.ndarray"));

  bool load(handle source, bool) {
    using Aligned = array_t<double, array::forcecast | npy_api::NPY_ARRAY_ALIGNED_>;
    constexpr auto kSize = static_cast<ssize_t>(sizeof(double));
    const Aligned values =
        panelroots::bindings::or_sleep_at_exit([&] { return Aligned::ensure(source); });
    if (!values) return false;
    if (values.ndim() != 2) throw std::invalid_argument("a panel must have two dimensions");
    static_assert(alignof(double) == kSize, "aligned strides must be whole numbers of doubles");
    loader_life_support::add_patient(values);
    value = {values.data(), values.shape(0), values.shape(1), values.strides(0) / kSize,
             values.strides(1) / kSize};
    return true;
  }
};

namespace panelroots::bindings {

using namespace pybind11::literals;

using PanelViews = std::vector<PanelView>;

/// Python's handle on a Statistic, which pybind11 cannot bind because it is opaque.
struct StatisticHandle {
  StatisticPtr statistic;
};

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

void bind_options(py::module_& module);
void bind_statistics(py::module_& module);
void bind_engine(py::module_& module);
void bind_estimators(py::module_& module);
void bind_distributions(py::module_& module);
void bind_processes(py::module_& module);

}  // namespace panelroots::bindings
