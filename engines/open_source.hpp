#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engines/source.hpp"

namespace rngaudit {

// How to open a source. An option that the source cannot honour is an error, never ignored.
struct SourceOptions {
  std::optional<std::string> seed;   // As typed; absent for the source's default.
  std::optional<int> bits;           // Each value holds this many bits.
  std::optional<std::string> range;  // "LO..HI", as typed.
  Cancelled cancelled;               // Ends a wait for the first bytes.
};

// Opens any SOURCE of the command line. Throws Error.
std::unique_ptr<Source> open_source(const std::string& spec, const SourceOptions& options = {});

}  // namespace rngaudit
