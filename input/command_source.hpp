#pragma once

#include <memory>
#include <string>

#include "audit/source/open_source.hpp"
#include "engines/bytes/byte_reader.hpp"

namespace rngaudit {

struct StartedCommand {
  ByteReader output;
  SourceInfo info;  // The spec and the seed.
};

// Starts "exec:COMMAND". Its output throws GeneratorError if it fails, crashes or stalls.
StartedCommand start_command(const std::string& spec, const SourceOptions& options);

// The values that "exec:COMMAND" prints. The source is Reseedable.
std::unique_ptr<Source> open_command(const std::string& spec, const SourceOptions& options);

}  // namespace rngaudit
