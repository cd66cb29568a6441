#include "engines/source.hpp"

namespace rngaudit::engines {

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
