// Statistics and p-values with no Python.
#include <cstdio>
#include <panelroots/panelroots.hpp>

int main() {
  namespace pr = panelroots;
  pr::simulate::Autoregression process;
  process.root = 0.8;
  const pr::Grid data = pr::simulate::autoregressive({20, 80, 1}, process);

  // Any array of doubles will do: {pointer, periods, units, period stride, unit stride}.
  const pr::Sample sample(pr::PanelView{data.values.data(), 80, 20, 20, 1});
  pr::Options options;
  options.lag_rule = pr::LagRule::fixed;
  options.lags = {1};

  try {
    const pr::TestResult ips = pr::run_test(*pr::ips(options), sample);
    const pr::TestResult cips = pr::run_test(*pr::cips(options), sample);
    std::printf("IPS  %.3f, p-value %.4f\n", ips.statistic(), ips.pvalue());
    std::printf("CIPS %.3f, p-value %.4f\n", cips.statistic(), cips.pvalue());
    return ips.pvalue() < 0.01 && cips.pvalue() < 0.01 ? 0 : 1;
  } catch (const pr::DataError& error) {
    std::fprintf(stderr, "cannot test these data: %s\n", error.what());
    return 2;
  }
}
