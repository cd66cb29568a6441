#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "battery/checks/testu01/word_view.hpp"

namespace rngaudit::battery::testu01 {

// How many of the words lie in the interval.
std::size_t count_inside(std::span<const std::uint32_t> words, WordInterval interval);

// Bit i % 64 of marks[i / 64] is set when words[i] lies in the interval.
void mark_inside(std::span<const std::uint32_t> words, WordInterval interval,
                 std::vector<std::uint64_t>& marks);

// marks[i] has the one bit of the cell of words[i]. One length; requires 2 <= cells <= 64.
void mark_cells(std::span<const std::uint32_t> words, int dropped, std::uint64_t cells,
                std::span<std::uint64_t> marks);

inline constexpr std::size_t kMostWholeSums = 1024;

struct WholeSums {
  std::size_t sums = 0;
  std::size_t words = 0;  // That they used.
};

// Adds up words until the sum exceeds `goal`, again and again, and writes how many came before the
// last of each sum. It stops early where it cannot be quick, as before a sum of more than 32 words
// or near the end. Requires a goal below 2^36.
WholeSums take_whole_sums(std::span<const std::uint32_t> words, int dropped, std::uint64_t goal,
                          std::array<std::uint8_t, kMostWholeSums>& lengths);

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
