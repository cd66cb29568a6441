#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "battery/checks/testu01/word_view.hpp"

namespace rngaudit::battery::testu01 {

// How many of the words lie in the interval.
std::size_t count_inside(std::span<const std::uint32_t> words, WordInterval interval);

// The position of the first word in the interval, or words.size().
std::size_t find_inside(std::span<const std::uint32_t> words, WordInterval interval);

// The number of ones that the words have under `mask`. Requires fewer than 2^27 words.
std::size_t count_ones(std::span<const std::uint32_t> words, std::uint32_t mask);

// One bit for each of `cells` equal cells that some word falls in. Requires 2 <= cells <= 64.
std::uint64_t cells_hit(std::span<const std::uint32_t> words, int dropped, std::uint64_t cells);

// marks[i] has the one bit of the cell of words[i]. One length; requires 2 <= cells <= 64.
void mark_cells(std::span<const std::uint32_t> words, int dropped, std::uint64_t cells,
                std::span<std::uint64_t> marks);

// A walk takes `bits` steps from each word, highest first, and starts on a new word.
struct WalkShape {
  int dropped = 0;
  int bits = 0;
  int steps = 0;  // Even.

  int words() const { return (steps + bits - 1) / bits; }
};

// For each walk: its steps up, its greatest height, half of its time above zero, its returns to
// zero and its changes of side.
using WalkOutcomes = std::array<std::vector<std::int32_t>, 5>;

// Requires whole walks, in fewer than 2^31 words.
void take_walks(std::span<const std::uint32_t> words, WalkShape shape, WalkOutcomes& outcomes);

}  // namespace rngaudit::battery::testu01
