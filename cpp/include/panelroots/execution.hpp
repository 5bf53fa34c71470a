// Threads, progress and interruption.
#pragma once

#include <cstddef>
#include <functional>

namespace panelroots {

using Index = std::ptrdiff_t;

/// Called with (done, total) on the calling thread, about ten times a second; total is 0 while
/// no replications run. It stops the computation by throwing.
using Progress = std::function<void(Index, Index)>;

/// The cores that this process may use.
int available_threads();

/// "avx512", "avx2" or "baseline". The variable PANELROOTS_ISA can lower the choice.
const char* instruction_set();

}  // namespace panelroots
