#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engines/bytes/byte_reader.hpp"
#include "input/text/lines.hpp"
#include "support/text.hpp"

namespace rngaudit::input {

// What holds one row in a text.
enum class Framing {
  kLines,
  kLists,       // The innermost [ ], over any number of lines. What lies between them is ignored.
  kCommas,      // One list of many items, over any number of lines.
  kWords,       // Each run of characters between blanks.
  kCharacters,  // Each character that is not blank.
};

struct Record {
  std::string_view text;  // Trimmed, and never empty.
  std::uint64_t line = 1;
  // Only a sample's records have these: where reading must start, and how far on the text does.
  std::size_t offset = 0;
  std::size_t indent = 0;
};

// The records of a text's start, less comments. One that may be cut short is left out.
std::vector<Record> sample_records(std::string_view sample, bool is_whole, Framing framing,
                                   std::size_t most = SIZE_MAX);

// The records of a text, in one pass.
class RecordReader {
 public:
  // `first` is a record of a sample that starts where the reader's window does.
  RecordReader(engines::ByteReader reader, Framing framing, const Record& first);

  // Valid until the next call. Absent at the end, or when cancelled. Throws Error.
  std::optional<Record> next(const engines::Cancelled& cancelled);

  // Throws Error, about the last record.
  [[noreturn]] void refuse(const Text& complaint, std::string_view excerpt = {}) const;

 private:
  engines::ByteReader reader_;
  Framing framing_;
  std::uint64_t line_;  // Of the window's start.
  std::uint64_t record_line_;
};

// The first character of a text in UTF-8, or else its first byte.
inline std::string_view first_character(std::string_view text) {
  const bool is_ascii = static_cast<unsigned char>(text[0]) < 0x80;
  return text.substr(0, is_ascii ? 1 : std::max<std::size_t>(1, utf8_length(text)));
}

}  // namespace rngaudit::input
