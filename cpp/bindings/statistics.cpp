#include "convert.hpp"

namespace panelroots::bindings {

namespace {

template <class... Parameters>
auto handled(StatisticPtr (*make)(Parameters...)) {
  return [make](Parameters... arguments) { return StatisticHandle{make(arguments...)}; };
}

}  // namespace

void bind_statistics(py::module_& module) {
  py::class_<StatisticHandle> statistic(module, "Statistic");
  module.def("single_series", handled(single_series));
  module.def("fisher", handled(fisher));
  module.def("hansen_cadf", handled(hansen_cadf));
  module.def("kpss", handled(kpss));
  module.def("gsadf", handled(gsadf));
  module.def("llc", handled(llc));
  module.def("ips", handled(ips));
  module.def("hadri", handled(hadri));
  module.def("breitung", handled(breitung));
  module.def("harris_tzavalis", handled(harris_tzavalis));
  module.def("cips", handled(cips));
  module.def("mean_adf", handled(mean_adf));
  module.def("csb", handled(csb));
  module.def("pcadf", handled(pcadf));
  module.def("panic", handled(panic));
  module.def("panicca", handled(panicca));
  module.def("moon_perron", handled(moon_perron));
  module.def("ploberger_phillips", handled(ploberger_phillips));
  module.def("cpo", handled(cpo));
  module.def("chang_iv", handled(chang_iv));
  module.def("chang_song", handled(chang_song));
  module.def("suradf", handled(suradf));
  module.def("smith_bootstrap", handled(smith_bootstrap));
  module.def("union_test", handled(union_test));
  module.def("zivot_andrews", handled(zivot_andrews));
  module.def("lee_strazicich", handled(lee_strazicich));
  module.def("panel_lm", handled(panel_lm));
  module.def("karavias_tzavalis", handled(karavias_tzavalis));
  module.def("panel_kpss", handled(panel_kpss));
  module.def("fourier_kpss", handled(fourier_kpss));
  module.def("cd", [](const Options& options, bool residuals, bool lm, bool demeaned, bool screened,
                      std::optional<int> factors, std::uint64_t seed) {
    return StatisticHandle{cd(options, residuals, lm, {demeaned, screened, factors, seed})};
  });
  module.def("lacks_period_effects", lacks_period_effects);
  module.def("granger", handled(granger));
  module.def("dumitrescu_hurlin", handled(dumitrescu_hurlin));
  module.def("engle_granger", handled(engle_granger));
  module.def("kao", handled(kao));
  module.def("pedroni", handled(pedroni));
  module.def("westerlund", handled(westerlund));
  module.def("westerlund_vr", handled(westerlund_vr));
  module.def("johansen_fisher", handled(johansen_fisher));
  module.def("mccoskey_kao", handled(mccoskey_kao));
  module.def("cce_cointegration", handled(cce_cointegration));
  module.def("slope_homogeneity", handled(slope_homogeneity));
}

}  // namespace panelroots::bindings
