#pragma once

#include <span>
#include <string>

namespace rngaudit::report {

enum class VariateFormat { kText, kDoubles, kFloats };

// "dec" or "float" for text, "f64" or "raw" for doubles, and "f32". Throws Error.
VariateFormat parse_variate_format(const std::string& name);

// Replaces `bytes` by the variates: little-endian, or one a line in the shortest text that is
// exact.
void format_variates(VariateFormat format, std::span<const double> variates, std::string& bytes);

}  // namespace rngaudit::report
