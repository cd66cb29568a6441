#pragma once

#include <optional>

#include "engines/source_options.hpp"

namespace rngaudit::engines {

// The integers that --bits or --range declare, if either is given. Throws Error.
std::optional<Domain> declared_domain(const SourceOptions& options);

// A seed for a user's generator: decimal, 0x or a power, perhaps negative. Throws Error.
Int128 parse_seed_number(const std::string& text);

}  // namespace rngaudit::engines
