// The library's only global state: a bounded store of simulated distributions and fitted nulls.
#pragma once

#include <memory>
#include <string>

#include "panelroots/panel.hpp"

namespace panelroots {

constexpr std::size_t kCacheCapacity = std::size_t{64} << 20;  // bytes

/// Null if nothing is stored. A key must say what type it stands for.
std::shared_ptr<const void> find_cached(const std::string& key);
void store_cached(std::string key, std::shared_ptr<const void> value, std::size_t bytes);

/// The stored value for `key`, or else compute(), which runs unlocked and is then stored.
/// `owned` is the size of what a value other than a Grid holds outside itself.
template <class Compute, class T = std::invoke_result_t<Compute>>
std::shared_ptr<const T> memoize(const std::string& key, Compute compute, std::size_t owned = 0) {
  if (auto stored = find_cached(key)) return std::static_pointer_cast<const T>(stored);
  auto value = std::make_shared<const T>(compute());
  if constexpr (std::is_same_v<T, Grid>) owned = value->values.size() * sizeof(double);
  store_cached(key, value, sizeof(T) + owned);
  return value;
}

}  // namespace panelroots
