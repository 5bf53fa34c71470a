#pragma once
#include <cstdlib>
namespace panelroots {
inline double tune(const char* name, double value) {
  const char* text = std::getenv(name);
  return text ? std::atof(text) : value;
}
}  // namespace panelroots
