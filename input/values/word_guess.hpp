#pragma once

#include <string_view>
#include <vector>

#include "input/values/raw_source.hpp"

// What the start of a binary input shows of its words.
namespace rngaudit::input {

// Reverses the bytes of each whole word.
void swap_words(std::span<char> bytes, int word_bytes);

bool word_holds(int word_bytes, const engines::Domain& domain);

// The size and the byte order that `layout` leaves open, for values in `domain`.
WordLayout guess_words(std::string_view sample, const RawLayout& layout,
                       const engines::Domain& domain);

// The ordinary kinds of sample that would fill only a part of these bytes, such as one bit a byte,
// or 12 bits in 16.
std::vector<OtherReading> narrower_readings(std::string_view sample);

}  // namespace rngaudit::input
