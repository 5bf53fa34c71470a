#include "runtime/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

namespace panelroots {

namespace {

/// Version 2 keeps "quota period" in one file, with "max" for no limit. Version 1 has a file for
/// each, and -1.
double group_cores(const std::string& folder) {
  long long quota = 0, period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? static_cast<double>(quota) / period : HUGE_VAL;
}

}  // namespace

int quota_cores(const std::string& root) {
  double cores = HUGE_VAL;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // number:controllers:path
    const std::size_t first = line.find(':'), second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos)
      continue;
    // A limit may be set on any ancestor, and a container may see its own group as the top one.
    const std::string top = root + "/sys/fs/cgroup" + (controllers.empty() ? "" : "/cpu");
    for (std::string path = line.substr(second + 1);; path.erase(path.rfind('/'))) {
      cores = std::min(cores, group_cores(top + path));
      if (path.find('/') == std::string::npos) break;
    }
  }
  return cores < 1e6 ? static_cast<int>(std::ceil(cores)) : 0;
}

}  // namespace panelroots
