#pragma once

#include <memory>
#include <string>

#include "engines/source_options.hpp"

namespace rngaudit {

// The values that a generator's command prints, in any input format. The source is Reseedable.
std::unique_ptr<Source> open_command(const std::string& command, const std::string& spec,
                                     const SourceOptions& options);

}  // namespace rngaudit
