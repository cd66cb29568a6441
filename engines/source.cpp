#include "engines/source.hpp"

#include <fmt/format.h>

namespace rngaudit::engines {

Text describe_values(const SourceInfo& source) {
  Text whole = disclosed(describe(source.domain));
  if (!source.range_ends_are_values) return whole;
  return whole.or_else(disclosed(describe_hidden_range(source.domain)));
}

std::string describe_hidden_range(const Domain& domain) {
  return fmt::format("integers in a hidden range of at most 2^{} values", domain.bits());
}

std::size_t read_values(Source& source, std::span<std::uint64_t> values,
                        const Cancelled& cancelled) {
  std::size_t filled = 0;
  while (filled < values.size()) {
    const std::size_t count = source.fill(values.subspan(filled), cancelled);
    if (count == 0) break;
    filled += count;
  }
  return filled;
}

}  // namespace rngaudit::engines
