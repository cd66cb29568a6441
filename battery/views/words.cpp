#include "battery/views/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace rngaudit::battery {
namespace {

bool starts_at_zero(const engines::Domain& domain) {
  return domain.kind != engines::Domain::Kind::kReal && domain.low == 0;
}

// A power of two, or two digits and then zeros.
bool is_round(Int128 number) {
  if (number < 0) number = -number;
  if ((number & (number - 1)) == 0) return true;
  while (number % 10 == 0) number /= 10;
  return number < 100;
}

}  // namespace

Text range_text(Int128 number, std::string shown, const char* general) {
  if (is_round(number)) return disclosed(std::move(shown));
  return Text(std::move(shown)).or_else(general);
}

Text offset_text(const engines::Domain& domain) {
  if (domain.kind == engines::Domain::Kind::kReal) {
    return "a value times " + modulus_text(domain.size());
  }
  if (domain.low == 0) return "a value";
  return "a value " + range_text(domain.low,
                                 domain.low > 0 ? fmt::format("less {}", domain.low)
                                                : fmt::format("plus {}", -domain.low),
                                 "less the low end of the range");
}

Text of_offset_text(const engines::Domain& domain) {
  if (domain.low == 0) return "";
  return " of the value less " +
         range_text(domain.low, fmt::to_string(domain.low), "the low end of the range");
}

Text modulus_text(Uint128 modulus) {
  const Uint128 most = modulus - 1;
  if ((modulus & most) != 0 || most > UINT64_MAX) {
    return range_text(static_cast<Int128>(modulus), fmt::to_string(modulus),
                      "the size of the range");
  }
  return say("2^{}", disclosed(std::popcount(static_cast<std::uint64_t>(most))));
}

WordLayout WordLayout::of_pieces(const engines::Domain& domain, int bits) {
  WordLayout layout(domain);
  layout.bits = bits;
  layout.values_per_word = std::max(1, bits / domain.bits());
  layout.accepted = 0;
  return layout;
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
                          std::span<const std::uint64_t> begun,
                          std::vector<std::uint32_t>* starts) const {
  const std::uint64_t mask = UINT64_MAX >> (64 - bits);
  words.resize((begun.size() + values.size()) / values_per_word);
  if (starts != nullptr) starts->resize(words.size());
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
  for (std::size_t end = values_per_word; end <= values.size(); end += values_per_word) {
    if (starts != nullptr) (*starts)[kept] = static_cast<std::uint32_t>(end - values_per_word);
    keep(append_digits(0, values.subspan(end - values_per_word, values_per_word)));
  }
  words.resize(kept);
  if (starts != nullptr) starts->resize(kept);
}

double WordLayout::values_in(double words) const {
  const double kept = skips_values() ? static_cast<double>(accepted) /
                                           std::pow(static_cast<double>(radix), values_per_word)
                                     : 1;
  return words * values_per_word / kept;
}

Text WordLayout::values_text(double words) const {
  const double values = values_in(words), whole = std::max(std::round(values), words > 0 ? 1.0 : 0);
  const bool is_exact = words == 0 || (!skips_values() && std::abs(values - whole) < 1e-6);
  return (is_exact ? "" : "about ") + count_text(static_cast<std::uint64_t>(whole));
}

Text WordLayout::index_text(std::int64_t words, int more_values) const {
  const std::int64_t values = std::llround(values_in(static_cast<double>(words))) + more_values;
  if (values == 0) return "n";
  return say("n{}{}{}", values < 0 ? "-" : "+", skips_values() ? "about " : "",
             disclosed(std::abs(values)));
}

Text WordLayout::word_text(std::int64_t words) const { return say("x[{}]", index_text(words)); }

Text WordLayout::bit_text(int bit, std::int64_t words) const {
  const int width = joins_bits() ? source.bits() : bits;
  return say("bit {} of x[{}]", disclosed(bit % width), index_text(words, bit / width));
}

Text WordLayout::lane_text(int bit) const {
  return say("bit {}{}", disclosed(joins_bits() ? bit % source.bits() : bit), every_word_text());
}

Text WordLayout::every_word_text() const {
  if (!joins_bits()) return "";
  const int last_digit = values_per_word % 10;  // No word has 11 to 13 values, or 21 or 31.
  return say(" of every {}{} value", disclosed(values_per_word),
             last_digit == 2   ? "nd"
             : last_digit == 3 ? "rd"
                               : "th");
}

Text WordLayout::definition() const {
  const Text offset = offset_text(source);
  if (keeps_values()) return "a word is " + offset;
  if (values_per_word == 1) {
    return say("a word is the low {} bits of {}, if that is below {}", disclosed(bits), offset,
               disclosed(accepted));
  }
  return say("a word is {} bits made of {} values, the first lowest{}", disclosed(bits),
             disclosed(values_per_word),
             starts_at_zero(source) ? "" : ", where a digit is " + offset);
}

Text WordLayout::explanation() const {
  return keeps_values() && starts_at_zero(source) ? "" : say(" ({})", definition());
}

Text WordLayout::explanation_of_x() const {
  if (values_per_word == 1) return explanation();
  return say(" (x[n] is the word that starts at value n; {})", definition());
}

Text WordLayout::explanation_of_bits() const {
  if (!joins_bits()) return explanation_of_x();
  return say(" (n is a multiple of {}{})", disclosed(values_per_word),
             starts_at_zero(source) ? "" : ", and x is " + offset_text(source));
}

Text WordLayout::explanation_of_lanes() const {
  if (!joins_bits()) return explanation();
  return starts_at_zero(source) ? "" : say(" (the bits are those of {})", offset_text(source));
}

}  // namespace rngaudit::battery
