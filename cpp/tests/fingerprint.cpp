// Prints the instruction set, then seeded results that every platform must reproduce.
#include <cstdio>

#include "panelroots/panelroots.hpp"

int main() {
  using namespace panelroots;
  const Grid y = simulate::autoregressive({12, 50, 1}), x = simulate::autoregressive({12, 50, 2});
  const Sample alone(y.view()), with_x(y.view(), {x.view()});
  const auto print = [](const char* name, const StatisticPtr& statistic, const Sample& sample) {
    for (Method method : {Method::simulated, Method::bootstrap}) {
      Inference inference;
      inference.method = method;
      inference.reps = 199;
      const TestResult result = run_test(*statistic, sample, inference);
      std::printf("%s %.7f %.4f\n", name, result.statistic(), result.pvalue());
    }
  };
  std::printf("%s\n", instruction_set());
  print("llc", llc(default_options("llc")), alone);
  print("ips", ips(default_options("ips")), alone);
  print("hadri", hadri(default_options("hadri")), alone);
  print("cips", cips(default_options("cips")), alone);
  print("panic", panic(default_options("panic"), default_factors(50, 12)), alone);
  print("pedroni", pedroni(default_options("pedroni")), with_x);
}
