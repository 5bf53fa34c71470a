// Threads, progress and interruption.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <thread>

namespace panelroots {

using Index = std::ptrdiff_t;

/// Called with (done, total) on the calling thread, about ten times a second; total is 0 while
/// no replications run. It stops the computation by throwing.
using Progress = std::function<void(Index, Index)>;

/// Thrown in worker threads once the progress callback has thrown. Callers never see it.
struct Cancelled : std::exception {};

/// Carries progress out of a computation and cancellation into it.
class Monitor {
 public:
  explicit Monitor(Progress callback);

  void start(Index total);
  void advance(Index steps) { done_.fetch_add(steps, std::memory_order_relaxed); }
  /// Cheap, and safe on any thread.
  void poll();

 private:
  Progress callback_;
  std::thread::id owner_;
  std::chrono::steady_clock::time_point next_;
  std::atomic<Index> done_{0};
  Index total_ = 0;
  std::atomic<bool> cancelled_{false};
};

struct Execution {
  int threads = 1;
  Monitor* monitor = nullptr;

  Execution serial() const { return {1, monitor}; }
};

/// The cores that this process may use.
int available_threads();

/// Calls body(first, last, worker) on chunks of [0, count), with worker below `execution.threads`.
/// Threads live no longer than the outermost call to the library, which keeps it usable after
/// fork(). A loop within a loop gets those threads that are idle.
void parallel_for(Index count, Index chunk, const Execution& execution,
                  const std::function<void(Index, Index, int)>& body);

/// "avx512", "avx2" or "baseline". The variable PANELROOTS_ISA can lower the choice.
const char* instruction_set();

}  // namespace panelroots
