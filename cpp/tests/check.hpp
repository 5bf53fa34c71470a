// The few lines of harness that these tests need, so that building them downloads nothing.
#pragma once

#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

struct TestCase {
  const char* name;
  void (*body)();
};

inline std::vector<TestCase>& test_cases() {
  static std::vector<TestCase> cases;
  return cases;
}

struct CheckFailure : std::runtime_error {
  CheckFailure(const char* file, int line, const std::string& what)
      : std::runtime_error(file + (':' + std::to_string(line)) + ": " + what) {}
};

#define TEST(name)                                                                \
  static void name();                                                             \
  static const bool name##_added = (test_cases().push_back({#name, name}), true); \
  static void name()

#define CHECK(condition) ((condition) ? void() : throw CheckFailure(__FILE__, __LINE__, #condition))

/// Relative for values above 1, absolute below.
#define CHECK_NEAR(a, b, tolerance) check_near(a, b, tolerance, __FILE__, __LINE__)

inline void check_near(double a, double b, double tolerance, const char* file, int line) {
  if (std::abs(a - b) <= tolerance * std::fmax(1, std::abs(b))) return;
  throw CheckFailure(file, line, std::to_string(a) + " is not near " + std::to_string(b));
}

template <class Error, class Action>
bool throws(Action action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}
