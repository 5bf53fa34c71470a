// The library's only global state: a bounded store of simulated distributions.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "panelroots/panel.hpp"

namespace panelroots {

/// The stored value for `key`, or else compute(), which runs unlocked and is then stored.
std::shared_ptr<const Grid> memoize(const std::string& key, const std::function<Grid()>& compute);

}  // namespace panelroots
