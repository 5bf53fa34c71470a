#include "runtime/execution.hpp"

#include <algorithm>
#include <optional>

#include "runtime/cpu_quota.hpp"
#include "runtime/thread_pool.hpp"

#ifdef __linux__
#include <sched.h>
#endif

#include "simd/kernels.hpp"

namespace panelroots {

Monitor::Monitor(Progress callback)
    : callback_(std::move(callback)),
      owner_(std::this_thread::get_id()),
      next_(std::chrono::steady_clock::now() + kPollInterval) {}

void Monitor::start(Index total) {
  done_ = 0;
  total_ = total;
}

void Monitor::poll() {
  if (cancelled_.load(std::memory_order_relaxed)) throw Cancelled{};
  if (!callback_ || std::this_thread::get_id() != owner_) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_) return;
  next_ = now + kPollInterval;
  try {
    callback_(done_, total_);
  } catch (...) {
    cancelled_ = true;
    throw;
  }
}

int available_threads() {
#ifdef __linux__
  cpu_set_t allowed;
  static const int quota = quota_cores();
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return quota > 0 ? std::min(quota, CPU_COUNT(&allowed)) : CPU_COUNT(&allowed);
  if (quota > 0) return quota;
#endif
  return static_cast<int>(std::max(1u, std::thread::hardware_concurrency()));
}

Execution execution_of(int threads, Monitor* monitor) {
  return {threads > 0 ? threads : available_threads(), monitor};
}

void parallel_for(Index count, Index chunk, const Execution& execution,
                  const std::function<void(Index, Index, int)>& body) {
  const Index workers = std::min<Index>(execution.threads, (count + chunk - 1) / chunk);
  if (workers <= 1) {
    for (Index first = 0; first < count; first += chunk) {
      if (execution.monitor) execution.monitor->poll();
      body(first, std::min(first + chunk, count), 0);
    }
    return;
  }
  std::optional<ThreadPool> own;
  if (!ThreadPool::current()) own.emplace(execution.threads);
  ThreadPool::current()->run(count, chunk, static_cast<int>(workers), execution.monitor, body);
}

const char* instruction_set() { return simd::kernels().name; }

}  // namespace panelroots
