// The defaults of the Python functions, for C++ callers.
#include <algorithm>
#include <string_view>

#include "panelroots/options.hpp"

namespace panelroots {

namespace {

struct TestDefaults {
  std::string_view test;
  LagRule lag_rule = LagRule::bic;
  Kernel kernel = Kernel::bartlett;
  int lags = 0;
};

constexpr TestDefaults kTestDefaults[] = {
    {"adf"},
    {"breitung", LagRule::by_length},
    {"amg"},
    {"cce"},
    {"cce_cointegration"},
    {"cs_ardl"},
    {"cs_dl"},
    {"mean_group"},
    {"panel_ardl"},
    {"cd"},
    {"chang_iv"},
    {"chang_song"},
    {"cips", LagRule::by_length},
    {"cpo", LagRule::bic, Kernel::quadratic_spectral},
    {"csb", LagRule::by_length},
    {"dols"},
    {"dumitrescu_hurlin", LagRule::fixed, Kernel::bartlett, 1},
    {"engle_granger"},
    {"fisher"},
    {"fmols"},
    {"fourier_kpss"},
    {"granger"},
    {"gsadf", LagRule::fixed},
    {"hadri"},
    {"hansen_cadf", LagRule::bic, Kernel::quadratic_spectral},
    {"harris_tzavalis"},
    {"ips"},
    {"johansen_fisher", LagRule::fixed, Kernel::bartlett, 1},
    {"kao"},
    {"karavias_tzavalis"},
    {"kpss"},
    {"lee_strazicich"},
    {"llc"},
    {"mccoskey_kao"},
    {"moon_perron", LagRule::bic, Kernel::quadratic_spectral},
    {"panel_kpss"},
    {"panel_lm"},
    {"panic", LagRule::bic, Kernel::quadratic_spectral},
    {"panicca", LagRule::bic, Kernel::quadratic_spectral},
    {"pcadf", LagRule::bic, Kernel::quadratic_spectral},
    {"pedroni"},
    {"persistence"},
    {"ploberger_phillips", LagRule::bic, Kernel::quadratic_spectral},
    {"slope_homogeneity"},
    {"smith_bootstrap"},
    {"suradf", LagRule::by_length},
    {"union", LagRule::maic},
    {"westerlund"},
    {"westerlund_vr"},
    {"zivot_andrews"},
};

}  // namespace

Options default_options(const std::string& test) {
  std::string known;
  for (const TestDefaults& entry : kTestDefaults) {
    if (entry.test == test) {
      Options options;
      options.lag_rule = entry.lag_rule;
      options.lags = {entry.lags};
      options.long_run.kernel = entry.kernel;
      return options;
    }
    known.append(known.empty() ? "" : ", ").append(entry.test);
  }
  throw std::invalid_argument("no test is named " + test + "; the names are " + known);
}

Factors default_factors(Index periods, Index units) {
  Factors factors;
  factors.max_count = static_cast<int>(std::clamp<Index>(std::min(periods, units) / 4, 1, 8));
  return factors;
}

}  // namespace panelroots
