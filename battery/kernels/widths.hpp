#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

// Between values of 1, 2 or 4 bytes, lowest first, and the same in 64 bits.
namespace rngaudit::battery {

// Each requires room for the result, and spans that do not overlap.
void widen(std::span<const std::byte> bytes, std::size_t value_bytes,
           std::span<std::uint64_t> values);
void narrow(std::span<const std::uint64_t> values, std::size_t value_bytes,
            std::span<std::byte> bytes);

}  // namespace rngaudit::battery
