#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "input/text/lines.hpp"

namespace rngaudit::input {

// The output of od, xxd or hexdump: on each line an offset, words, and perhaps a gutter in which
// the same bytes stand as letters.
struct DumpLayout {
  enum class Cells {
    kBytes,    // Words that stand for the bytes of a file.
    kNumbers,  // Words in decimal, or of 4 bytes or more: whoever chose those has said what a value
               // is.
    kLetters,  // od -c.
    kSource,   // xxd -i, which has no offsets.
  };

  Cells cells = Cells::kBytes;
  std::uint64_t first_line = 1;
  int offset_radix = 16;
  int radix = 16;
  std::size_t word_bytes = 1;
  std::size_t word_width = 2;  // In characters.
  bool little_endian = true;
  std::size_t data_width = std::string_view::npos;  // From the offset's end to the gutter.
};

// A line of a dump, without its gutter.
struct DumpLine {
  std::string_view offset;  // Empty if the line starts with none.
  std::string_view data;
  std::vector<std::string_view> words;
  bool is_repeated = false;  // A line with * follows it.

  void cut(std::string_view line, const DumpLayout& layout);
};

// Appends the bytes that a word stands for. Returns false if it is no such word.
bool append_dumped_bytes(std::string_view word, const DumpLayout& layout, std::string& bytes);

// Requires at least one line. Throws Error, naming the input `name`, for a dump that has lost bits.
std::optional<DumpLayout> detect_dump(std::span<const Line> lines, const std::string& name);

}  // namespace rngaudit::input
