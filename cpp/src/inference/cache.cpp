#include "inference/cache.hpp"

#include <list>
#include <mutex>
#include <string_view>
#include <unordered_map>

#include "panelroots/inference.hpp"

#ifndef _WIN32
#include <pthread.h>
#endif

namespace panelroots {

namespace {

/// A key may hold a whole panel. Keys are compared in full, so its ends are hash enough.
struct HashOfEnds {
  std::size_t operator()(std::string_view key) const {
    constexpr std::size_t kEnd = 1 << 16;
    const std::hash<std::string_view> hash;
    if (key.size() <= 2 * kEnd) return hash(key);
    return hash(key.substr(0, kEnd)) ^ hash(key.substr(key.size() - kEnd));
  }
};

class Cache {
 public:
  /// Never destroyed, since other threads may still be computing when the process exits.
  static Cache& instance() {
    static Cache* const cache = new Cache;
    return *cache;
  }

  std::shared_ptr<const void> find(const std::string& key) {
    const std::lock_guard lock(mutex_);
    const auto found = index_.find(key);
    if (found == index_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found->second);
    return found->second->value;
  }

  void store(std::string key, std::shared_ptr<const void> value, std::size_t bytes) {
    const std::size_t size = key.size() + bytes + 256;
    const std::lock_guard lock(mutex_);
    if (size > kCacheCapacity || index_.count(key) > 0) return;
    shrink_to(kCacheCapacity - size);
    entries_.push_front({std::move(key), std::move(value), size});
    index_.emplace(entries_.front().key, entries_.begin());
    bytes_ += size;
  }

  std::size_t bytes() {
    const std::lock_guard lock(mutex_);
    return bytes_;
  }

  void clear() {
    const std::lock_guard lock(mutex_);
    shrink_to(0);
  }

 private:
  struct Entry {
    std::string key;
    std::shared_ptr<const void> value;
    std::size_t size;
  };

  Cache() {
#ifndef _WIN32
    // A child must not inherit the lock from a thread that it does not have.
    const auto unlock = [] { instance().mutex_.unlock(); };
    pthread_atfork([] { instance().mutex_.lock(); }, unlock, unlock);
#endif
  }

  void shrink_to(std::size_t limit) {
    while (bytes_ > limit) {
      bytes_ -= entries_.back().size;
      index_.erase(entries_.back().key);
      entries_.pop_back();
    }
  }

  std::mutex mutex_;
  std::list<Entry> entries_;  // most recently used first
  std::unordered_map<std::string_view, std::list<Entry>::iterator, HashOfEnds> index_;
  std::size_t bytes_ = 0;
};

}  // namespace

std::shared_ptr<const void> find_cached(const std::string& key) {
  return Cache::instance().find(key);
}

void store_cached(std::string key, std::shared_ptr<const void> value, std::size_t bytes) {
  Cache::instance().store(std::move(key), std::move(value), bytes);
}

std::size_t cache_bytes() { return Cache::instance().bytes(); }

void clear_cache() { Cache::instance().clear(); }

}  // namespace panelroots
