#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "support/system.hpp"

namespace rngaudit::inline support {

struct AvailableMemory {
  std::uint64_t bytes = 0;
  std::string limited_by;  // "this machine", "this process's control group".
};

// How much more memory this process can fill without swapping or being killed; absent if the system
// does not say.
std::optional<AvailableMemory> available_memory(const KernelFolders& folders = kernel_folders());

// The same for this process and those started beside it, which each have a ulimit of their own.
std::optional<AvailableMemory> memory_to_share(const KernelFolders& folders = kernel_folders());

}  // namespace rngaudit::inline support
