#include "support/available_memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace rngaudit::inline support {
namespace {

// The number that follows `key` at the start of a line; with no key, the one that starts the file.
std::optional<std::uint64_t> number_in_file(const std::string& path, const std::string& key = "") {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with(key)) continue;
    if (std::uint64_t number = 0; std::istringstream(line.substr(key.size())) >> number) {
      return number;
    }
  }
  return {};
}

std::optional<std::uint64_t> memory_of_machine(const std::string& processes) {
  if (const auto kib = number_in_file(processes + "/meminfo", "MemAvailable:")) return *kib << 10;
  if (const std::uint64_t bytes = physical_memory(); bytes > 0) return bytes;
  return {};
}

// The two versions of control groups name their files differently.
struct GroupFiles {
  const char* mount;
  const char* limit;
  const char* usage;
  const char* stat_prefix;
};
constexpr GroupFiles kGroupsV1 = {"/memory", "/memory.limit_in_bytes", "/memory.usage_in_bytes",
                                  "total_"};
constexpr GroupFiles kGroupsV2 = {"", "/memory.max", "/memory.current", ""};

std::optional<std::uint64_t> room_in_group(const std::string& folder, const GroupFiles& files) {
  const auto limit = number_in_file(folder + files.limit);
  if (!limit) return {};
  std::uint64_t used = number_in_file(folder + files.usage).value_or(0);
  // Cached files count as used, but make way.
  for (const std::string cache : {"active_file ", "inactive_file "}) {
    const auto bytes = number_in_file(folder + "/memory.stat", files.stat_prefix + cache);
    used -= std::min(used, bytes.value_or(0));
  }
  return *limit - std::min(*limit, used);
}

void lower(std::optional<AvailableMemory>& least, std::optional<std::uint64_t> bytes,
           const char* cause) {
  if (bytes && (!least || *bytes < least->bytes)) least = {*bytes, cause};
}

}  // namespace

std::optional<AvailableMemory> memory_to_share(const KernelFolders& folders) {
  const std::string processes = folders.processes;
  std::optional<AvailableMemory> least;
  lower(least, memory_of_machine(processes), "this machine");

  // Each line is "number:controllers:path". A limit on any group up the path binds.
  std::ifstream groups(processes + "/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':'), second = line.find(':', first + 1);
    if (second == line.npos) continue;
    const std::string controllers = "," + line.substr(first + 1, second - first - 1) + ",";
    if (controllers != ",," && controllers.find(",memory,") == line.npos) continue;
    const GroupFiles& files = controllers == ",," ? kGroupsV2 : kGroupsV1;
    const std::string mount = folders.control_groups.string() + files.mount;
    for (std::string path = line.substr(second + 1);; path.resize(path.rfind('/'))) {
      lower(least, room_in_group(mount + path, files), "this process's control group");
      if (!path.starts_with('/')) break;
    }
  }
  return least;
}

std::optional<AvailableMemory> available_memory(const KernelFolders& folders) {
  const std::string processes = folders.processes;
  std::optional<AvailableMemory> least = memory_to_share(folders);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    const char* const key = resource == RLIMIT_AS ? "VmSize:" : "VmData:";
    const std::uint64_t used = number_in_file(processes + "/self/status", key).value_or(0) << 10;
    const std::uint64_t allowed = limit.rlim_cur;
    lower(least, allowed - std::min(allowed, used), "this process's ulimit");
  }
  return least;
}

}  // namespace rngaudit::inline support
