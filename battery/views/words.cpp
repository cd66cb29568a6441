#include "battery/views/words.hpp"

#include <fmt/core.h>

namespace rngaudit::battery {

WordLayout::WordLayout(const engines::Domain& domain) : radix(domain.max + 1) {
  if (domain.is_power_of_two()) {
    values_per_word = domain.bits() <= 16 ? 32 / domain.bits() : 1;
    bits = values_per_word * domain.bits();
    return;
  }
  std::uint64_t size = radix;
  if (domain.bits() <= 24) {
    for (; size >> 36 == 0; size *= radix) ++values_per_word;
  }
  // As many bits as can be had by dropping no more than one result in 16.
  for (bits = 63; size % (std::uint64_t{1} << bits) > size / 16;) --bits;
  accepted = size >> bits << bits;
}

void WordLayout::to_words(std::span<const std::uint64_t> values,
                          std::vector<std::uint64_t>& words) const {
  const std::uint64_t mask = UINT64_MAX >> (64 - bits);
  words.resize(values.size() / values_per_word);
  std::size_t kept = 0;
  for (std::size_t end = values_per_word; end <= values.size(); end += values_per_word) {
    std::uint64_t word = 0;
    for (int digit = 1; digit <= values_per_word; ++digit)
      word = word * radix + values[end - digit];
    words[kept] = word & mask;
    kept += word <= accepted - 1 ? 1 : 0;
  }
  words.resize(kept);
}

std::string WordLayout::explanation() const {
  if (keeps_values()) return "";
  if (values_per_word == 1) return fmt::format(" (a word is the low {} bits of a value)", bits);
  return fmt::format(" (a word is {} bits made of {} values, the first lowest)", bits,
                     values_per_word);
}

}  // namespace rngaudit::battery
