#pragma once

#include <cstdint>
#include <span>
#include <string>

// Manifests store these hashes, so their definitions must not change. Each is 32 hex digits.
namespace rngaudit::audit {

std::string hash_of_values(std::span<const std::uint64_t> values);
std::string hash_of_text(const std::string& text);

// Of all of a file up to 256 MiB; of a longer one's size and 256 evenly spread MiB. Empty for
// anything but a regular file that can be read.
std::string hash_of_file(const std::string& path);

}  // namespace rngaudit::audit
