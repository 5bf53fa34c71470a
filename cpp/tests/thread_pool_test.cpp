// Loops that share the threads of one call.
#include "runtime/thread_pool.hpp"

#include <algorithm>
#include <set>

#include "check.hpp"

using namespace panelroots;

TEST(nested_loops_visit_everything_once_on_no_more_threads_than_asked) {
  for (const int threads : {1, 2, 3, 8}) {
    const ThreadPool pool(threads);
    const Execution execution{threads};
    std::vector<int> visits(40 * 50);
    std::mutex mutex;
    std::set<std::thread::id> seen;
    for (int round = 0; round < 5; ++round) {
      parallel_for(40, 1, execution, [&](Index outer, Index, int) {
        std::vector<std::atomic<int>> seated(threads);
        parallel_for(50, 3, execution, [&](Index first, Index last, int worker) {
          CHECK(worker < threads && ++seated[worker] == 1);
          for (Index inner = first; inner < last; ++inner) ++visits[outer * 50 + inner];
          --seated[worker];
          const std::lock_guard lock(mutex);
          seen.insert(std::this_thread::get_id());
        });
      });
    }
    CHECK(std::count(visits.begin(), visits.end(), 5) == 40 * 50);
    CHECK(static_cast<int>(seen.size()) <= threads);
  }
}

TEST(a_thread_with_no_task_left_joins_the_loop_of_another) {
  const Execution execution{2};
  std::atomic<int> arrived{0};
  const auto meet = [&](Index, Index, int) {
    const auto limit = std::chrono::steady_clock::now() + std::chrono::minutes(1);
    for (++arrived; arrived < 2; std::this_thread::yield())
      CHECK(std::chrono::steady_clock::now() < limit);
  };
  for (const Index slow : {0, 1}) {
    arrived = 0;
    parallel_for(2, 1, execution, [&](Index task, Index, int) {
      if (task != slow) return;
      std::this_thread::sleep_for(std::chrono::milliseconds(20));  // the other falls asleep
      parallel_for(2, 1, execution, meet);
    });
    CHECK(arrived == 2);
  }
}

TEST(an_error_in_an_inner_loop_reaches_the_caller_and_leaves_the_pool_usable) {
  const ThreadPool pool(3);
  const Execution execution{3};
  for (Index faulty = 0; faulty < 36; ++faulty) {
    CHECK(throws<std::domain_error>([&] {
      parallel_for(6, 1, execution, [&](Index outer, Index, int) {
        parallel_for(6, 1, execution, [&](Index inner, Index, int) {
          if (6 * outer + inner == faulty) throw std::domain_error("faulty");
        });
      });
    }));
  }
  std::atomic<Index> total{0};
  parallel_for(100, 7, execution, [&](Index first, Index last, int) { total += last - first; });
  CHECK(total == 100);
}
