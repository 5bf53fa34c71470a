#include "runtime/memory.hpp"

#include <algorithm>
#include <cstdint>

#include "runtime/thread_pool.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace panelroots {

#ifdef MADV_HUGEPAGE

namespace {

constexpr std::uintptr_t kPage = 1 << 12, kHugePage = 1 << 21;
constexpr int kPopulateWrite = 23;  // MADV_POPULATE_WRITE, which old headers lack

/// To the whole pages of this size between two addresses. A refusal leaves them as they were.
void advise(std::uintptr_t begin, std::uintptr_t end, std::uintptr_t page, int advice) {
  const std::uintptr_t first = (begin + page - 1) / page * page, last = end / page * page;
  if (first < last) madvise(reinterpret_cast<void*>(first), last - first, advice);
}

}  // namespace

void ask_for_huge_pages(void* start, std::size_t bytes) {
  const auto begin = reinterpret_cast<std::uintptr_t>(start);
  advise(begin, begin + bytes, kHugePage, MADV_HUGEPAGE);
}

void fetch_pages(void* start, std::size_t bytes) {
  if (bytes < kHugePage || !ThreadPool::current()) return;
  // Threads that met in one huge page would each clear a copy of it.
  const auto begin = reinterpret_cast<std::uintptr_t>(start), end = begin + bytes,
             origin = begin / kHugePage * kHugePage;
  parallel_for(static_cast<Index>(end - origin), kHugePage, {ThreadPool::current()->threads()},
               [&](Index from, Index to, int) {
                 advise(std::max<std::uintptr_t>(origin + from, begin), origin + to, kPage,
                        kPopulateWrite);
               });
}

#else

void ask_for_huge_pages(void*, std::size_t) {}
void fetch_pages(void*, std::size_t) {}

#endif

}  // namespace panelroots
