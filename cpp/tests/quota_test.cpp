// The CPU quota, read from made-up control groups.
#include <filesystem>
#include <fstream>
#include <map>
#include <random>

#include "check.hpp"
#include "runtime/cpu_quota.hpp"

namespace {

int cores_with(const std::string& groups, const std::map<std::string, std::string>& files) {
  namespace fs = std::filesystem;
  const fs::path root =
      fs::temp_directory_path() / ("quota" + std::to_string(std::random_device()()));
  const auto write = [&](const std::string& name, const std::string& text) {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name, std::ios::binary) << text << '\n';
  };
  write("proc/self/cgroup", groups);
  for (const auto& [name, text] : files) write("sys/fs/cgroup/" + name, text);
  const int cores = panelroots::quota_cores(root.string());
  fs::remove_all(root);
  return cores;
}

}  // namespace

TEST(the_tightest_quota_of_version_2_counts) {
  CHECK(cores_with("0::/", {{"cpu.max", "150000 100000"}}) == 2);
  CHECK(cores_with("0::/", {{"cpu.max", "20000 100000"}}) == 1);
  CHECK(cores_with("0::/a/b", {{"a/cpu.max", "300000 100000"}, {"a/b/cpu.max", "max 100000"}}) ==
        3);
  CHECK(cores_with("0::/", {{"cpu.max", "max 100000"}}) == 0);
}

TEST(a_container_may_see_its_version_1_group_as_the_top) {
  const std::string groups = "5:cpuset:/x\n4:cpu,cpuacct:/docker/f00d\n0::/";
  const auto with_quota = [&](const std::string& quota) {
    return cores_with(groups,
                      {{"cpu/cpu.cfs_quota_us", quota}, {"cpu/cpu.cfs_period_us", "50000"}});
  };
  CHECK(with_quota("200000") == 4);
  CHECK(with_quota("-1") == 0);
}

TEST(unreadable_control_groups_set_no_quota) {
  CHECK(cores_with("nonsense", {{"cpu.max", "1 1"}}) == 0);
  CHECK(cores_with("0::/", {{"cpu.max", "100 0"}}) == 0);
  CHECK(cores_with("0::", {}) == 0);
}
