#pragma once

#include <cstdint>
#include <string>

#include "battery/battery.hpp"

// Rabbit and Alphabit choose the sizes of their tests from one number of bits.
namespace rngaudit::battery {

inline constexpr std::uint64_t kLeastTotalBits = 512;
inline constexpr std::uint64_t kMostTotalBits = std::uint64_t{1} << 38;
inline constexpr std::uint64_t kUsualTotalBits = std::uint64_t{1} << 25;

// True for the parameters that `size_battery` sets.
bool follows_from_total_bits(const std::string& parameter);

// Gives the numbered checks the sizes that TestU01 chooses for `total_bits`, drops those that it
// leaves out at that size, and clears `sizing`. On a file every test starts at the first bit.
// Throws Error if no check is left.
void size_battery(Battery& battery, std::uint64_t total_bits, bool is_file);

}  // namespace rngaudit::battery
