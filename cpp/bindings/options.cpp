// Options, and the enumerations, which cross under their C++ names.
#include "convert.hpp"

namespace panelroots::bindings {

namespace {

void bind_enumerations(py::module_& module) {
  py::enum_<Trend>(module, "Trend")
      .value("none", Trend::none)
      .value("constant", Trend::constant)
      .value("linear", Trend::linear);
  py::enum_<LagRule>(module, "LagRule")
      .value("fixed", LagRule::fixed)
      .value("aic", LagRule::aic)
      .value("bic", LagRule::bic)
      .value("hqic", LagRule::hqic)
      .value("maic", LagRule::maic)
      .value("t_stat", LagRule::t_stat)
      .value("by_length", LagRule::by_length);
  py::enum_<Kernel>(module, "Kernel")
      .value("bartlett", Kernel::bartlett)
      .value("parzen", Kernel::parzen)
      .value("quadratic_spectral", Kernel::quadratic_spectral);
  py::enum_<Bandwidth>(module, "Bandwidth")
      .value("standard", Bandwidth::standard)
      .value("fixed", Bandwidth::fixed)
      .value("newey_west", Bandwidth::newey_west)
      .value("andrews", Bandwidth::andrews)
      .value("kurozumi", Bandwidth::kurozumi);
  py::enum_<Shift>(module, "Shift")
      .value("level", Shift::level)
      .value("slope", Shift::slope)
      .value("both", Shift::both);
  py::enum_<Breaks::Dating>(module, "Dating")
      .value("searched", Breaks::Dating::searched)
      .value("known", Breaks::Dating::known)
      .value("bic", Breaks::Dating::bic)
      .value("lwz", Breaks::Dating::lwz);
  py::enum_<Compat>(module, "Compat")
      .value("none", Compat::none)
      .value("plm", Compat::plm)
      .value("stata", Compat::stata)
      .value("punitroots", Compat::punitroots)
      .value("panicr", Compat::panicr);
  py::enum_<Covariates::Source>(module, "CovariateSource")
      .value("given", Covariates::Source::given)
      .value("principal_component", Covariates::Source::principal_component)
      .value("mean_of_others", Covariates::Source::mean_of_others);
  py::enum_<FactorCriterion>(module, "FactorCriterion")
      .value("ic1", FactorCriterion::ic1)
      .value("ic2", FactorCriterion::ic2)
      .value("ic3", FactorCriterion::ic3)
      .value("pc1", FactorCriterion::pc1)
      .value("pc2", FactorCriterion::pc2)
      .value("pc3", FactorCriterion::pc3)
      .value("bic3", FactorCriterion::bic3)
      .value("gr", FactorCriterion::gr);
  py::enum_<Method>(module, "Method")
      .value("automatic", Method::automatic)
      .value("asymptotic", Method::asymptotic)
      .value("simulated", Method::simulated)
      .value("bootstrap", Method::bootstrap)
      .value("none", Method::none);
  py::enum_<Resampling>(module, "Resampling")
      .value("automatic", Resampling::automatic)
      .value("sieve", Resampling::sieve)
      .value("block", Resampling::block)
      .value("wild", Resampling::wild)
      .value("fitted", Resampling::fitted);
  py::enum_<Tail>(module, "Tail")
      .value("lower", Tail::lower)
      .value("upper", Tail::upper)
      .value("both", Tail::both);
  py::enum_<UnitTest>(module, "UnitTest")
      .value("adf", UnitTest::adf)
      .value("phillips_perron", UnitTest::phillips_perron)
      .value("df_gls", UnitTest::df_gls)
      .value("bridge", UnitTest::bridge);
  py::enum_<Combination>(module, "Combination")
      .value("normal", Combination::normal)
      .value("fisher", Combination::fisher)
      .value("pm", Combination::pm)
      .value("logit", Combination::logit)
      .value("hartung", Combination::hartung)
      .value("simes", Combination::simes);
  py::enum_<UnitRootDistribution>(module, "UnitRootDistribution")
      .value("df_none", UnitRootDistribution::df_none)
      .value("df_constant", UnitRootDistribution::df_constant)
      .value("df_linear", UnitRootDistribution::df_linear)
      .value("gls_constant", UnitRootDistribution::gls_constant)
      .value("gls_linear", UnitRootDistribution::gls_linear)
      .value("bridge", UnitRootDistribution::bridge);
  py::enum_<CointegrationTest>(module, "CointegrationTest")
      .value("pedroni", CointegrationTest::pedroni)
      .value("westerlund", CointegrationTest::westerlund)
      .value("mccoskey_kao", CointegrationTest::mccoskey_kao)
      .value("westerlund_vr", CointegrationTest::westerlund_vr);
}

}  // namespace

void bind_options(py::module_& module) {
  bind_enumerations(module);
  py::class_<Options>(module, "Options")
      .def(py::init([](std::vector<Trend> trend, LagRule lag_rule, std::vector<int> lags,
                       int max_lags, bool demean, Kernel kernel, Bandwidth bandwidth_rule,
                       double bandwidth, Compat compat, const PanelViews& deterministic,
                       bool reference_solver) {
             Options options;
             options.trend = std::move(trend);
             options.lag_rule = lag_rule;
             options.lags = std::move(lags);
             options.max_lags = max_lags;
             options.demean = demean;
             options.long_run = {kernel, bandwidth_rule, bandwidth};
             options.compat = compat;
             for (const PanelView& term : deterministic) {
               Grid& own = options.deterministic.emplace_back(term.periods, term.units);
               for (Index k = 0; k < own.rows * own.cols; ++k)
                 own.values[k] = term(k / own.cols, k % own.cols);
             }
             options.reference_solver = reference_solver;
             return options;
           }),
           "trend"_a, "lag_rule"_a, "lags"_a, "max_lags"_a = -1, "demean"_a = false,
           "kernel"_a = Kernel::bartlett, "bandwidth_rule"_a = Bandwidth::standard,
           "bandwidth"_a = 0.0, "compat"_a = Compat::none, "deterministic"_a = py::tuple(),
           "reference_solver"_a = false);

  py::class_<NullOptions>(module, "NullOptions")
      .def(py::init<double, std::optional<double>, int>());
  py::class_<Covariates>(module, "Covariates").def(py::init<Covariates::Source, int, int>());
  py::class_<Factors>(module, "Factors").def(py::init<int, FactorCriterion, int, bool>());
  py::class_<Breaks>(module, "Breaks")
      .def(py::init<Breaks::Dating, int, std::vector<int>, Shift, double>());
  py::class_<Averaging>(module, "Averaging")
      .def(py::init<std::vector<double>, std::vector<int>, bool, bool>());
  py::class_<ProbitCombination>(module, "ProbitCombination")
      .def(py::init<double, double, std::vector<double>>());

  // So that a test can hold the defaults of C++ and of Python together.
  module.def("has_defaults_of", [](const Options& options, const std::string& test) {
    return options.key() == default_options(test).key();
  });
  module.def("default_max_factors",
             [](Index periods, Index units) { return default_factors(periods, units).max_count; });
  module.def("default_max_lags", &default_max_lags);
  module.def("default_fixed_lags", &default_fixed_lags);
}

}  // namespace panelroots::bindings
