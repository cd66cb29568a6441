#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engines/bytes/byte_reader.hpp"
#include "input/request/input_request.hpp"
#include "input/text/lines.hpp"
#include "support/note.hpp"

namespace rngaudit::input {

// Where the values are in a log: lines that repeat one pattern of times, labels and punctuation
// around them, perhaps among other messages.
struct LogPattern {
  std::map<std::string, std::string> tails;  // By the key of each LogField that is tested.
  bool takes_column = false;                 // --column chose them.
  bool has_several_fields = false;
  std::vector<Note> notes;
};

// Absent for a list or a table. Throws Error, naming the input `name`, if the user must choose.
std::optional<LogPattern> detect_log(std::span<const Line> lines, const InputRequest& request,
                                     const std::string& name);

// The text with nothing left of each line but its values. `reader` is at the start of line 1.
engines::ByteReader values_of_log(engines::ByteReader reader, const LogPattern& pattern);

}  // namespace rngaudit::input
