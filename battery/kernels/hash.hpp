#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace rngaudit::battery {

using Hash128 = std::array<std::uint64_t, 2>;  // The low half, then the high half.

// XXH3's 128-bit hash of the words' bytes.
Hash128 hash128(std::span<const std::uint64_t> words);

// The same, of values of 1, 2 or 4 bytes as if each had been widened to a word.
Hash128 hash128_widened(std::span<const std::byte> bytes, std::size_t value_bytes);

}  // namespace rngaudit::battery
