#pragma once

#include <optional>
#include <string>

#include "engines/source_options.hpp"
#include "input/request/format.hpp"
#include "input/request/input_source.hpp"

namespace rngaudit {

// The options for an input, parsed. What is absent is to be detected.
struct InputRequest {
  SourceOptions options;
  std::optional<Format> format;
  std::optional<Domain> domain;
  std::optional<char> decimal_mark;
  Reading reading;
  bool wants_numbers = false;  // Text is read as numbers, never as a run of symbols.
  bool is_repeat = false;      // The domain and the reading are those of an earlier input.
};

// Throws Error.
InputRequest parse_input_request(const SourceOptions& options);

// Throws Error if --column or --decimal is given, for a format that has no use for them.
void refuse_table_options(const InputRequest& request, Format format);

// The index from 0 that `column` gives, if it is a number from 1 to `columns`.
std::optional<std::size_t> column_index(const std::string& column, std::size_t columns);

}  // namespace rngaudit
