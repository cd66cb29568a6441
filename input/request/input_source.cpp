#include "input/request/input_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace rngaudit::input {

Text OtherReading::flags() const {
  Text words;
  const auto add = [&](const Text& flag) { words += words.empty() ? flag : " " + flag; };
  if (format) add(say("--format {}", disclosed(*format)));
  if (bits) add(say("--bits {}", disclosed(*bits)));
  if (range) add(say("--range{}{}", range->starts_with('-') ? "=" : " ", *range));
  if (step) add(say("--step {}", *step));
  return words;
}

OtherReading reading_as(const engines::Domain& domain) {
  if (domain.kind == engines::Domain::Kind::kBits)
    return {.description = disclosed(engines::describe(domain)), .bits = domain.bits()};
  const std::string range = fmt::format("{}..{}", domain.low, domain.low + domain.max);
  return {.description = say("integers {}", range), .range = range};
}

}  // namespace rngaudit::input
