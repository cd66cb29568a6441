#pragma once

#include <optional>

#include "engines/source_options.hpp"

namespace rngaudit::engines {

// The integers that --bits or --range declare, if either is given. Throws Error.
std::optional<Domain> declared_domain(const SourceOptions& options);

// Whether --range or --step is written as only reals can have it: -0.5..0.5, or 1/255.
bool declares_reals(const SourceOptions& options);

struct RealRange {
  double low = 0;
  double high = 1;
};

// What --range declares of reals; [0, 1] without it. Throws Error.
RealRange declared_real_range(const SourceOptions& options);

// What --step declares, which is above 0. Throws Error.
std::optional<double> declared_step(const SourceOptions& options);

// A seed for a user's generator: decimal, 0x or a power, perhaps negative. Throws Error.
Int128 parse_seed_number(const std::string& text);

}  // namespace rngaudit::engines
