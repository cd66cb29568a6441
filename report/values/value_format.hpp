#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "engines/domain.hpp"

namespace rngaudit::report {

enum class ValueFormat { kRaw, kDecimal, kHexadecimal, kFloat };

// "raw", "dec", "hex" or "float". Throws Error.
ValueFormat parse_value_format(const std::string& name);

// The bytes of one raw value: domain.bytes_per_value(), unless the range lies too far from 0 for
// that. Negative values are in two's complement. Throws Error when 8 bytes are too few.
std::size_t raw_width(const engines::Domain& domain);

// Replaces `text` by the values that these offsets stand for: raw and little-endian, or one a line.
void format_values(ValueFormat format, const engines::Domain& domain,
                   std::span<const std::uint64_t> offsets, std::string& text);

}  // namespace rngaudit::report
