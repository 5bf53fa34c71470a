#include "convert.hpp"

namespace panelroots::bindings {

namespace {

py::tuple to_tuple(simulate::Draw draw) {
  py::list x;
  for (Grid& grid : draw.x) x.append(to_array(std::move(grid)));
  return py::make_tuple(to_array(std::move(draw.y)), x, to_array(std::move(draw.rho2)));
}

template <class Make>
py::tuple drawn(Make make) {
  return to_tuple(without_gil(make));
}

}  // namespace

void bind_processes(py::module_& module) {
  using simulate::Draw;
  using simulate::Shape;
  py::class_<Shape>(module, "Shape").def(py::init<Index, Index, std::uint64_t>());
  module.def("autoregressive", [](const Shape& shape, double root, double share, double ar,
                                  double factor, int tail_degrees, double late_scale, int burn_in) {
    return drawn([&] {
      return Draw{simulate::autoregressive(
                      shape, {root, share, ar, factor, tail_degrees, late_scale, burn_in}),
                  {},
                  {}};
    });
  });
  module.def("fitted_null", [](const PanelView& y, const PanelViews& x, double root, Trend trend,
                               const NullOptions& options, bool stationary_x, bool linked,
                               std::uint64_t seed, Index first, Index count) {
    py::list draws;
    for (Draw& draw : without_gil([&] {
           return simulate::fitted_null(Sample(y, x), {root, trend, options, stationary_x, linked},
                                        seed, first, count);
         }))
      draws.append(to_tuple(std::move(draw)));
    return draws;
  });
  module.def("pesaran", [](const Shape& shape, bool high, int serial, bool trend, bool stationary) {
    return drawn(
        [&] { return Draw{simulate::pesaran(shape, high, serial, trend, stationary), {}, {}}; });
  });
  module.def(
      "pesaran_smith_yamagata", [](const Shape& shape, int serial, bool trend, bool stationary) {
        return drawn(
            [&] { return simulate::pesaran_smith_yamagata(shape, serial, trend, stationary); });
      });
  module.def("costantini_lupi", [](const Shape& shape, int experiment, Index stationary,
                                   bool drift) {
    return drawn([&] { return simulate::costantini_lupi(shape, experiment, stationary, drift); });
  });
  module.def("cointegrated", [](const Shape& shape, int regressors, double beta, double root,
                                double endogeneity, double factor) {
    return drawn([&] {
      return simulate::cointegrated(shape, {regressors, beta, root, endogeneity, factor});
    });
  });
}

}  // namespace panelroots::bindings
