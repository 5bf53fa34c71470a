// The share of the machine that a Linux container allows this process.
#pragma once

#include <string>

namespace panelroots {

/// The cores' worth of time that the tightest of the process's control groups allows, rounded up;
/// 0 where none sets a limit. `root` stands for the root of the file system.
int quota_cores(const std::string& root = "");

}  // namespace panelroots
