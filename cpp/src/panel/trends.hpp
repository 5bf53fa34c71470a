// Tables that have an entry for each kind of trend.
#pragma once

#include "panelroots/options.hpp"

namespace panelroots {

/// The order of the entries.
constexpr Trend kTrends[] = {Trend::none, Trend::constant, Trend::linear};
constexpr int kTrendKinds = 3;

constexpr int entry_of(Trend trend) {
  int entry = 0;
  while (entry < kTrendKinds - 1 && kTrends[entry] != trend) ++entry;
  return entry;
}

}  // namespace panelroots
