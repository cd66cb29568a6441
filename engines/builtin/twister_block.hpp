#pragma once

#include <array>
#include <cstdint>

namespace rngaudit::engines {

// Takes the state of std::mt19937 or std::mt19937_64 one whole turn on, and writes its outputs.
void twister_block(std::array<std::uint32_t, 624>& state, std::array<std::uint32_t, 624>& words);
void twister_block(std::array<std::uint64_t, 312>& state, std::array<std::uint64_t, 312>& words);

}  // namespace rngaudit::engines
