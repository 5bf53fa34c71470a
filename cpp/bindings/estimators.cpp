// The estimators of slopes, and the distribution of their errors.
#include "convert.hpp"

namespace panelroots::bindings {

namespace {

using Estimator = std::function<Estimate(const Sample&, const Progress&)>;

py::dict estimate(const PanelView& y, const PanelViews& x, py::handle callback,
                  const Estimator& estimator) {
  const Progress progress = progress_through(callback);
  Sample sample;
  Estimate result = without_gil([&] { return estimator(sample = Sample(y, x), progress); });
  py::dict out = describe_sample(sample);
  py::list errors, interval_errors;
  for (const SlopeError& e : result.errors) {
    errors.append(py::make_tuple(e.bias, e.noise, e.degrees));
    interval_errors.append(e.std_error());
  }
  out["params"] = result.params;
  out["std_errors"] = result.std_errors;
  out["t_at_zero"] = result.t_at_zero;
  out["t_per_unit"] = result.t_per_unit;
  out["unit_params"] = to_array(std::move(result.unit_params));
  out["unit_std_errors"] = to_array(std::move(result.unit_std_errors));
  out["nobs"] = to_array(std::move(result.nobs));
  out["errors"] = errors;
  out["interval_errors"] = interval_errors;
  out["cautions"] = result.cautions;
  return out;
}

template <Estimate (*Fit)(const Sample&, const Options&, bool, int, const Progress&)>
py::dict estimate_by(const Options& options, const PanelView& y, const PanelViews& x, bool pooled,
                     int threads, py::handle callback) {
  return estimate(y, x, callback, [&](const Sample& sample, const Progress& progress) {
    return Fit(sample, options, pooled, threads, progress);
  });
}

}  // namespace

void bind_estimators(py::module_& module) {
  module.def("fmols", &estimate_by<fmols>);
  module.def("cce", &estimate_by<cce>);
  module.def("dols", [](int lags, int leads, const Options& options, const PanelView& y,
                        const PanelViews& x, bool pooled, int threads, py::handle callback) {
    return estimate(y, x, callback, [&](const Sample& sample, const Progress& progress) {
      return dols(sample, options, lags, leads, pooled, threads, progress);
    });
  });
  module.def("slope_pvalue", [](double bias, double noise, double degrees, double distance) {
    return SlopeError{bias, noise, degrees}.pvalue(distance);
  });
  module.def("slope_half_width", [](double bias, double noise, double degrees, double coverage) {
    return SlopeError{bias, noise, degrees}.half_width(coverage);
  });
}

}  // namespace panelroots::bindings
