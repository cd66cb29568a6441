#pragma once

#include "audit/source/open_numbers.hpp"

namespace rngaudit {

// As open_numbers, but also for inputs that are declared to be raw words, bits, digits or base64:
// each word or symbol is then one whole number. Throws Error, also for a generator of uniforms.
OpenedNumbers open_variate_numbers(const std::string& spec, const SourceOptions& options);

}  // namespace rngaudit
