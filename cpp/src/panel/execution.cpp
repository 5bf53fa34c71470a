#include "panelroots/execution.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <system_error>

#include "panel/cpu_quota.hpp"

#ifdef __linux__
#include <sched.h>
#endif

#include "simd/kernels.hpp"

namespace panelroots {

namespace {

constexpr std::chrono::milliseconds kPollInterval{100};

/// What the workers of one parallel_for share.
class Team {
 public:
  Team(Index count, Index chunk, Monitor* monitor,
       const std::function<void(Index, Index, int)>& body)
      : count_(count), chunk_(chunk), monitor_(monitor), body_(body) {}

  void work(int worker) {
    guarded([&] {
      for (Index first; (first = next_.fetch_add(chunk_)) < count_;) {
        if (monitor_) monitor_->poll();
        body_(first, std::min(first + chunk_, count_), worker);
      }
    });
  }

  void leave() {
    const std::lock_guard lock(mutex_);
    ++left_;
    changed_.notify_one();
  }

  /// Keeps polling, so that an interrupt reaches workers that are in a long chunk.
  void wait_for(std::size_t workers) {
    std::unique_lock lock(mutex_);
    while (!changed_.wait_for(lock, kPollInterval, [&] { return left_ == workers; })) {
      lock.unlock();
      if (monitor_) guarded([&] { monitor_->poll(); });
      lock.lock();
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
    if (cancelled_) throw Cancelled{};
  }

 private:
  template <class F>
  void guarded(F&& action) {
    try {
      action();
    } catch (const Cancelled&) {
      cancelled_ = true;
    } catch (...) {
      next_ = count_;
      const std::lock_guard lock(mutex_);
      if (!error_) error_ = std::current_exception();
    }
  }

  Index count_, chunk_;
  Monitor* monitor_;
  const std::function<void(Index, Index, int)>& body_;
  std::atomic<Index> next_{0};
  std::atomic<bool> cancelled_{false};
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t left_ = 0;
  std::exception_ptr error_;
};

}  // namespace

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
  Team team(count, chunk, execution.monitor, body);
  std::vector<std::thread> helpers;
  helpers.reserve(workers - 1);
  try {
    for (int worker = 1; worker < workers; ++worker) {
      helpers.emplace_back([&team, worker] {
        team.work(worker);
        team.leave();
      });
    }
  } catch (const std::system_error&) {
    // The system has no more threads to give; those that started share the work.
  }
  team.work(0);
  team.wait_for(helpers.size());
  for (std::thread& helper : helpers) helper.join();
  team.rethrow();
}

const char* instruction_set() { return simd::kernels().name; }

}  // namespace panelroots
