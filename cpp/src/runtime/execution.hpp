// Parallel loops, which report their progress and can be interrupted.
#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <thread>

#include "panelroots/execution.hpp"

namespace panelroots {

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

/// For a caller's number of threads, of which 0 means all that are available.
Execution execution_of(int threads, Monitor* monitor = nullptr);

/// Calls body(first, last, worker) on chunks of [0, count), with worker below `execution.threads`.
/// Threads live no longer than the outermost call to the library, which keeps it usable after
/// fork(). A loop within a loop gets those threads that are idle.
void parallel_for(Index count, Index chunk, const Execution& execution,
                  const std::function<void(Index, Index, int)>& body);

}  // namespace panelroots
