#include "report/values/value_format.hpp"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include "support/error.hpp"

namespace rngaudit::report {
namespace {

template <class Word>
void pack_words(std::span<const std::uint64_t> offsets, std::uint64_t low, char* bytes) {
  static_assert(std::endian::native == std::endian::little);
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    const auto word = static_cast<Word>(offsets[i] + low);
    std::memcpy(bytes + i * sizeof word, &word, sizeof word);
  }
}

void format_raw(const engines::Domain& domain, std::span<const std::uint64_t> offsets,
                std::string& text) {
  const std::size_t width = raw_width(domain);
  text.resize(offsets.size() * width);
  const auto pack = width == 1   ? pack_words<std::uint8_t>
                    : width == 2 ? pack_words<std::uint16_t>
                    : width == 4 ? pack_words<std::uint32_t>
                                 : pack_words<std::uint64_t>;
  pack(offsets, static_cast<std::uint64_t>(domain.low), text.data());
}

// A range 1..m-1 is that of a generator's residues, whose textbook fraction is x / m.
double fraction_of(const engines::Domain& domain, std::uint64_t offset) {
  constexpr int kDoubleBits = 53;
  const int extra = domain.low == 1 ? 1 : 0;
  if (domain.bits() <= kDoubleBits) {
    return static_cast<double>(offset + extra) / static_cast<double>(domain.size() + extra);
  }
  // Cut, not rounded, so that the result stays below 1.
  const Uint128 steps = ((Uint128{offset} + extra) << kDoubleBits) / (domain.size() + extra);
  return std::ldexp(static_cast<double>(static_cast<std::uint64_t>(steps)), -kDoubleBits);
}

}  // namespace

ValueFormat parse_value_format(const std::string& name) {
  if (name == "raw") return ValueFormat::kRaw;
  if (name == "dec") return ValueFormat::kDecimal;
  if (name == "hex") return ValueFormat::kHexadecimal;
  if (name == "float") return ValueFormat::kFloat;
  throw Error(fmt::format(
      "--format cannot be '{}'. Give raw, dec, hex or float; --input-format says how to read a "
      "file.",
      name));
}

std::size_t raw_width(const engines::Domain& domain) {
  const Int128 high = domain.low + domain.max;
  for (std::size_t width = domain.bytes_per_value(); width <= 8; width *= 2) {
    const Int128 size = Int128{1} << 8 * width;
    if (domain.low >= 0 ? high < size : (domain.low >= -size / 2 && high < size / 2)) return width;
  }
  throw Error(
      fmt::format("{} do not fit in 64-bit words. Use --format dec.", engines::describe(domain)));
}

void format_values(ValueFormat format, const engines::Domain& domain,
                   std::span<const std::uint64_t> offsets, std::string& text) {
  if (format == ValueFormat::kRaw) return format_raw(domain, offsets, text);
  constexpr std::size_t kLongestLine = 48;
  text.resize(offsets.size() * kLongestLine);
  char* end = text.data();
  const std::size_t hex_digits = fmt::formatted_size("{:x}", domain.low + domain.max);
  for (const std::uint64_t offset : offsets) {
    const Int128 value = domain.low + offset;
    if (format == ValueFormat::kFloat) {
      end = std::to_chars(end, end + kLongestLine, fraction_of(domain, offset),
                          std::chars_format::fixed)
                .ptr;
    } else if (format == ValueFormat::kHexadecimal) {
      end = fmt::format_to(end, "{:0{}x}", value, hex_digits);
    } else if (value >> 64 == 0) {
      end = std::to_chars(end, end + kLongestLine, static_cast<std::uint64_t>(value)).ptr;
    } else {
      end = fmt::format_to(end, "{}", value);
    }
    *end++ = '\n';
  }
  text.resize(end - text.data());
}

}  // namespace rngaudit::report
