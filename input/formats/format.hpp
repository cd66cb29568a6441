#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engines/bytes/byte_reader.hpp"
#include "engines/numbers/number_reader.hpp"
#include "engines/rows/row_source.hpp"
#include "input/request/input_request.hpp"
#include "input/text/lines.hpp"
#include "input/values/raw_source.hpp"

namespace rngaudit::input {

// An input with its containers, its encoding and its layout taken off: words, numbers or rows.
struct DecodedWords {
  engines::ByteReader bytes;
  RawLayout layout;
};
using Decoded = std::variant<DecodedWords, std::unique_ptr<engines::NumberReader>,
                             std::unique_ptr<engines::RowReader>>;

// An input as a format meets it: out of its containers and, if it is text, plain.
struct Input {
  engines::ByteReader reader;
  std::string_view sample;    // The start of the reader's window: 1 KiB, or 64 KiB of text.
  std::vector<Line> lines;    // Of a text's sample, less blanks and comments; at least one.
  InputRequest& request;      // A format that declares a range sets the domain, if it is absent.
  engines::SourceInfo& info;  // It has the format's name, and takes notes and a length.
  std::vector<OtherReading>& others;  // It takes the other formats that a guess may have missed.

  void add_notes(std::span<const Note> notes) {
    info.notes.insert(info.notes.end(), notes.begin(), notes.end());
  }
};

// What a format is recognised by, the surest first. Detection asks the formats in this order.
enum class Evidence {
  kSignature,  // Fixed bytes at the start of a binary file. They count even if it looks like text.
  kHeader,     // The way in which a text opens.
  kLayout,     // The shape of its lines.
  kContent,    // The characters or the values that occur.
  kNone,       // It takes whatever is left.
};

// One entry of input/registry.cpp.
struct InputFormat {
  std::string_view name;  // For --format, and in reports.
  FormatValues values = FormatValues::kNumbers;
  bool is_text = false;
  int radix = 10;               // Of its numbers, when it is declared.
  bool has_word_sizes = false;  // NAME8, NAME16, NAME32 and NAME64 name it too.
  Evidence evidence = Evidence::kContent;

  // Null for a format that is never detected by itself. It may throw Error for an input that is of
  // this format and cannot be read.
  bool (*recognises)(const Input& input) = nullptr;

  // Reads an input that was recognised or declared, and takes over its reader. Throws Error.
  Decoded (*decode)(Input& input) = nullptr;
};

}  // namespace rngaudit::input
