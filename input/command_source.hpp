#pragma once

#include <memory>
#include <string>

#include "engines/source_options.hpp"

namespace rngaudit::input {

// The values that a generator's command prints, in any input format. The source is Reseedable.
std::unique_ptr<engines::Source> open_command(const std::string& command, const std::string& spec,
                                              const engines::SourceOptions& options);

}  // namespace rngaudit::input
