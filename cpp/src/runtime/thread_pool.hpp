// The helper threads of one call to the library.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "runtime/execution.hpp"

namespace panelroots {

/// While a pool lives, the parallel loops of the thread that made it, and the loops within those,
/// share its helpers. So a loop of some tens of microseconds repays a second thread, and a thread
/// that has finished its task joins the loops of a slower one. Helpers start when first needed.
class ThreadPool {
 public:
  using Body = std::function<void(Index first, Index last, int worker)>;

  /// `threads` counts the caller's own.
  explicit ThreadPool(int threads);
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  /// The pool that this thread made or belongs to, if any.
  static ThreadPool* current();

  int threads() const { return threads_; }

  /// Does what parallel_for promises, with at most `workers` threads.
  void run(Index count, Index chunk, int workers, Monitor* monitor, const Body& body);

 private:
  class Loop;

  void open(Loop& loop);
  void start_helpers(std::size_t wanted);
  /// Works on the open loops numbered above `after`, until `done`. `own` is polled meanwhile.
  void work_until(std::uint64_t after, const std::function<bool()>& done, Loop* own);
  bool help(std::uint64_t after);
  void notify();
  /// Returns at the first notification after `seen`, or after one interval of polling.
  void await(std::uint64_t seen);

  ThreadPool* const outer_;
  const int threads_;
  std::size_t most_helpers_;
  std::mutex mutex_;
  std::condition_variable notified_;
  std::vector<std::thread> helpers_;
  std::vector<Loop*> open_;
  std::uint64_t opened_ = 0;
  std::atomic<std::uint64_t> notifications_{0};
  std::atomic<int> sleepers_{0};
  std::atomic<bool> closing_{false};
};

/// How often a computation reports its progress and looks for an interrupt.
inline constexpr std::chrono::milliseconds kPollInterval{100};

}  // namespace panelroots
