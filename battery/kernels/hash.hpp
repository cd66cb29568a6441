#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace rngaudit {

// XXH3's 128-bit hash of the words' bytes: its low half, then its high half.
std::array<std::uint64_t, 2> hash128(std::span<const std::uint64_t> words);

}  // namespace rngaudit
