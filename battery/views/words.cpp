#include "battery/views/words.hpp"

#include <fmt/format.h>

#include <bit>

namespace rngaudit::battery {

std::string offset_text(const engines::Domain& domain) {
  if (domain.kind == engines::Domain::Kind::kReal) {
    return "a value times " + modulus_text(domain.size());
  }
  if (domain.low == 0) return "a value";
  return domain.low > 0 ? fmt::format("a value less {}", domain.low)
                        : fmt::format("a value plus {}", -domain.low);
}

std::string modulus_text(Uint128 modulus) {
  const Uint128 most = modulus - 1;
  if ((modulus & most) != 0 || most > UINT64_MAX) return fmt::to_string(modulus);
  return fmt::format("2^{}", std::popcount(static_cast<std::uint64_t>(most)));
}

WordLayout::WordLayout(const engines::Domain& domain) : radix(domain.max + 1), source(domain) {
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

void WordLayout::to_words(std::span<const std::uint64_t> values, std::vector<std::uint64_t>& words,
                          std::span<const std::uint64_t> begun) const {
  const std::uint64_t mask = UINT64_MAX >> (64 - bits);
  words.resize((begun.size() + values.size()) / values_per_word);
  std::size_t kept = 0;
  const auto append_digits = [&](std::uint64_t word, std::span<const std::uint64_t> digits) {
    for (std::size_t at = digits.size(); at-- > 0;) word = word * radix + digits[at];
    return word;
  };
  const auto keep = [&](std::uint64_t word) {
    words[kept] = word & mask;
    kept += word <= accepted - 1 ? 1 : 0;
  };
  if (!begun.empty() && !words.empty()) {
    const std::size_t rest = values_per_word - begun.size();
    keep(append_digits(append_digits(0, values.first(rest)), begun));
    values = values.subspan(rest);
  }
  for (std::size_t end = values_per_word; end <= values.size(); end += values_per_word)
    keep(append_digits(0, values.subspan(end - values_per_word, values_per_word)));
  words.resize(kept);
}

std::string WordLayout::explanation() const {
  const bool is_plain = source.kind != engines::Domain::Kind::kReal && source.low == 0;
  const std::string offset = offset_text(source);
  if (keeps_values()) return is_plain ? "" : fmt::format(" (a word is {})", offset);
  if (values_per_word == 1) {
    return fmt::format(" (a word is the low {} bits of {}, if that is below {})", bits, offset,
                       accepted);
  }
  return fmt::format(" (a word is {} bits made of {} values, the first lowest{})", bits,
                     values_per_word, is_plain ? "" : ", where a digit is " + offset);
}

}  // namespace rngaudit::battery
