#pragma once

#include <cstdint>
#include <span>

#include "battery/checks/testu01/word_view.hpp"

namespace rngaudit::testu01 {

// How many of the words lie in the interval.
std::size_t count_inside(std::span<const std::uint32_t> words, WordInterval interval);

// The position of the first word in the interval, or words.size().
std::size_t find_inside(std::span<const std::uint32_t> words, WordInterval interval);

// The number of ones that the words have under `mask`. Requires fewer than 2^27 words.
std::size_t count_ones(std::span<const std::uint32_t> words, std::uint32_t mask);

}  // namespace rngaudit::testu01
