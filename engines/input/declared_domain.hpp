#pragma once

#include <optional>

#include "engines/open_source.hpp"

namespace rngaudit {

// The integers that --bits or --range declare, if either is given. Throws Error.
std::optional<Domain> declared_domain(const SourceOptions& options);

}  // namespace rngaudit
