#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace rngaudit::inline support {

// Reads "4096", "64K", "1.5GiB" or "2^30". Units are powers of 1024. Throws Error, naming `what`.
std::uint64_t parse_size(std::string_view text, std::string_view what);

// Reads "30", "30s", "500ms", "5m", "2h" or "1d" as seconds. Throws Error, naming `what`.
double parse_seconds(std::string_view text, std::string_view what);

// "300 B", "64 KiB", "1.5 GiB".
std::string format_size(std::uint64_t bytes);

// "16,384".
std::string format_count(std::uint64_t count);

}  // namespace rngaudit::inline support
