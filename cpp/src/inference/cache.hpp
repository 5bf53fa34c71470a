// The library's only global state: a bounded store of simulated distributions and fitted nulls.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "panelroots/panel.hpp"

namespace panelroots {

constexpr std::size_t kCacheCapacity = std::size_t{64} << 20;  // bytes

/// Null if nothing is stored. A key must say what type it stands for.
std::shared_ptr<const void> find_cached(const std::string& key);
void store_cached(std::string key, std::shared_ptr<const void> value, std::size_t bytes);

/// The stored value for `key`, or else compute(), which runs unlocked and is then stored.
std::shared_ptr<const Grid> memoize(const std::string& key, const std::function<Grid()>& compute);

}  // namespace panelroots
