#include <cstdio>

#include "check.hpp"
#include "panelroots/execution.hpp"

int main() {
  int failed = 0;
  for (const TestCase& test : test_cases()) {
    try {
      test.body();
    } catch (const std::exception& error) {
      std::printf("FAILED %s: %s\n", test.name, error.what());
      ++failed;
    }
  }
  std::printf("%s: %d passed, %d failed\n", panelroots::instruction_set(),
              static_cast<int>(test_cases().size()) - failed, failed);
  return failed == 0 ? 0 : 1;
}
