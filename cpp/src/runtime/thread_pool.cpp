#include "runtime/thread_pool.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

namespace panelroots {

namespace {

/// Waking a thread costs more than many a loop, so an idle one spins this long before it sleeps.
constexpr std::chrono::microseconds kSpinTime{1000};

thread_local ThreadPool* current_pool = nullptr;

}  // namespace

class ThreadPool::Loop {
 public:
  Loop(Index count, Index chunk, int workers, Monitor* monitor, const Body& body)
      : max_workers(workers), count_(count), chunk_(chunk), monitor_(monitor), body_(body) {}

  bool has_room() const { return joined < max_workers && next_ < count_; }

  void work(int worker) {
    guarded([&] {
      for (Index first; (first = next_.fetch_add(chunk_)) < count_;) {
        if (monitor_) monitor_->poll();
        body_(first, std::min(first + chunk_, count_), worker);
      }
    });
  }

  /// Lets an interrupt reach workers that are in a long chunk.
  void poll() {
    if (monitor_) guarded([&] { monitor_->poll(); });
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
    if (cancelled_) throw Cancelled{};
  }

  const int max_workers;
  int joined = 1;  ///< the pool's mutex guards this and `number`
  std::uint64_t number = 0;
  std::atomic<int> helping{0};

 private:
  template <class F>
  void guarded(F&& action) {
    try {
      action();
    } catch (const Cancelled&) {
      next_ = count_;
      cancelled_ = true;
    } catch (...) {
      next_ = count_;
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
  }

  Index count_, chunk_;
  Monitor* monitor_;
  const Body& body_;
  std::atomic<Index> next_{0};
  std::atomic<bool> cancelled_{false}, failed_{false};
  std::exception_ptr error_;
};

ThreadPool::ThreadPool(int threads)
    : outer_(std::exchange(current_pool, this)),
      threads_(std::max(threads, 1)),
      most_helpers_(threads_ - 1) {}

ThreadPool::~ThreadPool() {
  current_pool = outer_;
  closing_ = true;
  notify();
  for (std::thread& helper : helpers_) helper.join();
}

ThreadPool* ThreadPool::current() { return current_pool; }

void ThreadPool::run(Index count, Index chunk, int workers, Monitor* monitor, const Body& body) {
  Loop loop(count, chunk, workers, monitor, body);
  open(loop);
  loop.work(0);
  {
    const std::lock_guard lock(mutex_);
    open_.erase(std::find(open_.begin(), open_.end(), &loop));
  }
  // While it waits, this thread helps only loops opened after its own. An earlier one could keep it
  // busy long after its own has ended.
  work_until(loop.number, [&] { return loop.helping == 0; }, &loop);
  loop.rethrow();
}

void ThreadPool::open(Loop& loop) {
  {
    const std::lock_guard lock(mutex_);
    std::size_t wanted = loop.max_workers - 1;
    for (const Loop* other : open_) wanted += other->max_workers - 1;
    start_helpers(wanted);
    loop.number = ++opened_;
    open_.push_back(&loop);
  }
  notify();
}

void ThreadPool::start_helpers(std::size_t wanted) {
  try {
    while (helpers_.size() < std::min(wanted, most_helpers_)) {
      helpers_.emplace_back([this] {
        current_pool = this;
        work_until(0, [this] { return closing_.load(); }, nullptr);
      });
    }
  } catch (const std::system_error&) {
    most_helpers_ = helpers_.size();  // the system has no more threads to give
  }
}

void ThreadPool::work_until(std::uint64_t after, const std::function<bool()>& done, Loop* own) {
  for (std::uint64_t seen; seen = notifications_, !done();) {
    if (!help(after)) await(seen);
    if (own) own->poll();
  }
}

bool ThreadPool::help(std::uint64_t after) {
  std::unique_lock lock(mutex_);
  const auto found = std::find_if(open_.begin(), open_.end(), [&](const Loop* loop) {
    return loop->number > after && loop->has_room();
  });
  if (found == open_.end()) return false;
  Loop& loop = **found;
  const int worker = loop.joined++;
  ++loop.helping;
  lock.unlock();
  loop.work(worker);
  if (--loop.helping == 0) notify();  // the loop may be gone by now
  return true;
}

void ThreadPool::notify() {
  ++notifications_;
  if (sleepers_ == 0) return;
  const std::lock_guard lock(mutex_);
  notified_.notify_all();
}

void ThreadPool::await(std::uint64_t seen) {
  const auto changed = [&] { return notifications_ != seen; };
  const auto until = std::chrono::steady_clock::now() + kSpinTime;
  while (!changed() && std::chrono::steady_clock::now() < until) std::this_thread::yield();
  if (changed()) return;
  std::unique_lock lock(mutex_);
  ++sleepers_;
  notified_.wait_for(lock, kPollInterval, changed);
  --sleepers_;
}

}  // namespace panelroots
