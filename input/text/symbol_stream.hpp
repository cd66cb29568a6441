#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engines/bytes/byte_reader.hpp"
#include "input/text/lines.hpp"
#include "support/note.hpp"

namespace rngaudit::input {

enum class Alphabet { kBits, kDigits, kHex, kBase64 };

// A text in which each character is a value or a part of one, however the lines and groups fall.
struct SymbolLayout {
  Alphabet alphabet = Alphabet::kBits;
  Line start;
  int least_digit = 0;  // These two are for kDigits.
  int most_digit = 9;
  bool has_counter = false;        // The first word of each line is its number.
  bool may_be_numbers = false;     // The groups are short enough for that.
  bool lines_stand_alone = false;  // Each line is base64 of its own, without padding.
  std::vector<Note> notes;
};

// The value of a character in an alphabet, or -1.
int symbol_value(Alphabet alphabet, char letter);

// What may stand between symbols, besides a line feed.
std::string_view symbol_separators(Alphabet alphabet);

// One byte for each bit or digit; for hex and base64, the bytes that they encode.
std::unique_ptr<engines::ByteStream> decode_symbols(engines::ByteReader reader,
                                                    const SymbolLayout& layout);

}  // namespace rngaudit::input
