#include "convert.hpp"

namespace panelroots::bindings {

void bind_statistics(py::module_& module) {
  py::class_<Statistic, StatisticPtr> statistic(module, "Statistic");
  module.def("single_series", &single_series);
  module.def("fisher", &fisher);
  module.def("hansen_cadf", &hansen_cadf);
  module.def("llc", &llc);
  module.def("ips", &ips);
  module.def("hadri", &hadri);
  module.def("breitung", &breitung);
  module.def("harris_tzavalis", &harris_tzavalis);
  module.def("cips", &cips);
  module.def("csb", &csb);
  module.def("pcadf", &pcadf);
  module.def("panic", &panic);
  module.def("panicca", &panicca);
  module.def("moon_perron", &moon_perron);
  module.def("ploberger_phillips", &ploberger_phillips);
  module.def("cpo", &cpo);
  module.def("chang_iv", &chang_iv);
  module.def("chang_song", &chang_song);
  module.def("suradf", &suradf);
  module.def("smith_bootstrap", &smith_bootstrap);
  module.def("union_test", &union_test);
  module.def("zivot_andrews", &zivot_andrews);
  module.def("lee_strazicich", &lee_strazicich);
  module.def("panel_lm", &panel_lm);
  module.def("karavias_tzavalis", &karavias_tzavalis);
  module.def("panel_kpss", &panel_kpss);
  module.def("fourier_kpss", &fourier_kpss);
  module.def("cd", &cd);
  module.def("granger", &granger);
  module.def("dumitrescu_hurlin", &dumitrescu_hurlin);
  module.def("kao", &kao);
  module.def("pedroni", &pedroni);
  module.def("westerlund", &westerlund);
  module.def("westerlund_vr", &westerlund_vr);
  module.def("johansen_fisher", &johansen_fisher);
  module.def("mccoskey_kao", &mccoskey_kao);
}

}  // namespace panelroots::bindings
