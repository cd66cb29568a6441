#pragma once

#include <memory>
#include <string>

#include "audit/source/open_source.hpp"
#include "engines/numbers/number_reader.hpp"

namespace rngaudit {

struct OpenedNumbers {
  std::unique_ptr<NumberReader> reader;
  SourceInfo info;  // Its domain is not set.
};

// Whether `spec` is a file, standard input or a command, and so can hold numbers of any kind.
bool holds_numbers(const std::string& spec);

// The numbers of such a source as they were written, with nothing assumed of their range. Throws
// Error, also when the input is raw words.
OpenedNumbers open_numbers(const std::string& spec, const SourceOptions& options = {});

}  // namespace rngaudit
