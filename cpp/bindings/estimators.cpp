// The estimators of slopes, the distribution of their errors, and persistence.
#include "convert.hpp"

namespace panelroots::bindings {

namespace {

/// An estimator with its own options, as Python holds it until `estimate` runs it.
struct Estimator {
  std::function<Estimate(const Sample&, const Options&, const Inference&)> fit;
};

py::dict estimate(const Estimator& estimator, const Options& options, const PanelView& y,
                  const PanelViews& x, Method method, Index reps, std::uint64_t seed, int threads,
                  py::handle callback) {
  Inference inference{method, reps, seed, threads};
  inference.progress = progress_through(callback);
  Sample sample;
  Estimate result =
      without_gil([&] { return estimator.fit(sample = Sample(y, x), options, inference); });
  py::dict out = describe_sample(sample), details;
  py::list errors;
  for (const SlopeError& e : result.errors)
    errors.append(py::make_tuple(e.bias, e.noise, e.degrees));
  for (const auto& [name, value] : result.details) details[name.c_str()] = value;
  for (const auto& [name, values] : result.lists) details[name.c_str()] = values;
  out["params"] = result.params;
  out["std_errors"] = result.std_errors;
  out["t_at_zero"] = result.t_at_zero;
  out["t_per_unit"] = result.t_per_unit;
  out["unit_params"] = to_array(std::move(result.unit_params));
  out["unit_std_errors"] = to_array(std::move(result.unit_std_errors));
  out["nobs"] = to_array(std::move(result.nobs));
  out["residuals"] = to_array(std::move(result.residuals));
  out["errors"] = errors;
  out["reps"] = result.reps;
  out["details"] = details;
  out["cautions"] = result.cautions;
  out["unadjusting"] = result.unadjusting;
  return out;
}

/// A row for each unit and a last one for the common root: the root and its bounds, and then the
/// half-life and its bounds.
py::dict measure_persistence(const Options& options, const PanelView& y, double level, Index reps,
                             std::uint64_t seed, int threads, py::handle callback) {
  Inference inference{Method::automatic, reps, seed, threads};
  inference.progress = progress_through(callback);
  Sample sample;
  Persistence result =
      without_gil([&] { return persistence(sample = Sample(y), options, level, inference); });
  result.units.push_back(result.common);
  std::vector<double> rows;
  for (const Reversion& row : result.units) {
    for (const IntervalEstimate& e : {row.root, row.half_life})
      rows.insert(rows.end(), {e.value, e.low, e.high});
  }
  py::dict out = describe_sample(sample);
  out["rows"] = to_array(std::move(rows), {y.units + 1, 6});
  out["stationary_share"] = result.stationary_share;
  out["lags"] = result.lags;
  out["nobs"] = result.nobs;
  out["reps"] = result.reps;
  return out;
}

/// Binds `fit`, whose own options come between the Options and the Inference.
template <class... Own, class Fit>
void bind_estimator(py::module_& module, const char* name, Fit fit) {
  module.def(name, [fit](Own... own) {
    return Estimator{[=](const Sample& sample, const Options& options, const Inference& inference) {
      return fit(sample, options, own..., inference);
    }};
  });
}

}  // namespace

void bind_estimators(py::module_& module) {
  using Order = std::optional<int>;
  py::class_<Estimator>(module, "Estimator");
  py::class_<ArdlOrders>(module, "ArdlOrders").def(py::init<Order, Order>());
  py::enum_<ArdlPooling>(module, "ArdlPooling")
      .value("pmg", ArdlPooling::pmg)
      .value("mg", ArdlPooling::mean_group)
      .value("dfe", ArdlPooling::fixed_effects);
  module.def("estimate", &estimate);
  module.def("persistence", &measure_persistence);
  bind_estimator<bool>(module, "fmols", fmols);
  bind_estimator<Order, Order, bool>(module, "dols", dols);
  bind_estimator<>(module, "mean_group", mean_group);
  bind_estimator<bool>(module, "cce", cce);
  bind_estimator<>(module, "amg", amg);
  bind_estimator<ArdlPooling, ArdlOrders>(module, "panel_ardl", panel_ardl);
  bind_estimator<ArdlOrders, Order>(module, "cs_ardl", cs_ardl);
  bind_estimator<Order, Order>(module, "cs_dl", cs_dl);
  module.def("slope_pvalue", [](double bias, double noise, double degrees, double distance) {
    return SlopeError{bias, noise, degrees}.pvalue(distance);
  });
  module.def("slope_std_error", [](double bias, double noise, double degrees) {
    return SlopeError{bias, noise, degrees}.std_error();
  });
  module.def("slope_half_width", [](double bias, double noise, double degrees, double coverage) {
    return SlopeError{bias, noise, degrees}.half_width(coverage);
  });
}

}  // namespace panelroots::bindings
