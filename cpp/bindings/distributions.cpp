#include <optional>

#include "convert.hpp"

namespace panelroots::bindings {

namespace {

/// Maps flat arrays through curve_of(parameter), rebuilt only when the parameter changes.
template <class CurveOf>
py::array through_curves(const std::vector<double>& x, const std::vector<double>& parameters,
                         bool inverse, CurveOf curve_of) {
  if (x.size() != parameters.size()) throw std::invalid_argument("the arrays differ in length");
  return to_array(without_gil([&] {
    std::vector<double> out(x.size());
    std::optional<QuantileCurve> curve;
    for (std::size_t k = 0; k < x.size(); ++k) {
      if (k == 0 || parameters[k] != parameters[k - 1]) curve = curve_of(parameters[k]);
      out[k] = inverse ? curve->quantile(x[k]) : curve->pvalue(x[k]);
    }
    return out;
  }));
}

}  // namespace

void bind_distributions(py::module_& module) {
  using Values = std::vector<double>;
  module.def("unit_root_distribution", [](const Values& x, const Values& nobs,
                                          UnitRootDistribution distribution, bool inverse) {
    return through_curves(x, nobs, inverse, [=](double n) {
      return unit_root_curve(distribution, static_cast<Index>(n));
    });
  });
  module.def(
      "hansen_distribution", [](const Values& x, const Values& rho2, Trend trend, bool inverse) {
        return through_curves(x, rho2, inverse, [=](double r) { return hansen_curve(r, trend); });
      });
  module.def("adf_moments", [](Trend trend, Index nobs, int lags) {
    const Moments t = adf_t_moments(trend, nobs, lags), lm = adf_lm_moments(trend, nobs, lags);
    return py::make_tuple(t.mean, t.variance, lm.mean, lm.variance);
  });
  module.def("probability_of", &probability_of);
  module.def("chi_square_sf", &chi_square_sf);
  module.def("proportion_error", &proportion_error);
  module.def("root_error", &root_error);
  py::enum_<MultipleTesting>(module, "MultipleTesting")
      .value("benjamini_hochberg", MultipleTesting::benjamini_hochberg)
      .value("hommel", MultipleTesting::hommel)
      .value("sequential", MultipleTesting::sequential);
  module.def("rejected_units", &rejected_units);
}

}  // namespace panelroots::bindings
