#include "engines/declared_domain.hpp"

#include <fmt/core.h>

#include <charconv>
#include <string_view>

#include "support/error.hpp"

namespace rngaudit::engines {
namespace {

// Takes a decimal or 0x number from the front of `text`.
std::optional<Int128> take_natural(std::string_view& text) {
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  std::uint64_t number = 0;
  const char* const end = text.data() + text.size();
  const auto [rest, error] =
      std::from_chars(text.data() + (hex ? 2 : 0), end, number, hex ? 16 : 10);
  if (error != std::errc()) return {};
  text = {rest, end};
  return number;
}

// Reads "6", "-128", "0xffff", "2^31-2" or "-2^31".
std::optional<Int128> parse_bound(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  auto bound = take_natural(text);
  if (bound && text.starts_with('^')) {
    text.remove_prefix(1);
    const auto exponent = take_natural(text);
    if (!exponent || *exponent > 64) return {};
    const Int128 base = *bound;
    bound = 1;
    for (int step = 0; step < *exponent; ++step) {
      if (base > 0 && *bound > (Int128{1} << 64) / base) return {};
      *bound *= base;
    }
  }
  if (!bound) return {};
  if (negative) bound = -*bound;
  if (text.starts_with('-') || text.starts_with('+')) {
    const int sign = text.starts_with('-') ? -1 : 1;
    text.remove_prefix(1);
    const auto term = take_natural(text);
    if (!term) return {};
    *bound += sign * *term;
  }
  return text.empty() ? bound : std::nullopt;
}

Domain parse_range(std::string_view text) {
  const std::size_t dots = text.find("..");
  const auto low = parse_bound(text.substr(0, dots));
  const auto high = dots == text.npos ? std::nullopt : parse_bound(text.substr(dots + 2));
  if (!low || !high) {
    throw Error(fmt::format(
        "--range cannot be '{}'. Give two whole numbers, such as 1..6 or 1..2^31-2.", text));
  }
  if (*high <= *low || *high - *low > UINT64_MAX) {
    throw Error(fmt::format(
        "--range cannot be '{}'. Give the least value first, in a range of 2 to 2^64 values.",
        text));
  }
  return Domain::of_range(*low, *high);
}

}  // namespace

std::optional<Domain> declared_domain(const SourceOptions& options) {
  if (options.bits && options.range) {
    throw Error("--bits and --range both say what a value holds. Give only one of them.");
  }
  if (options.range) return parse_range(*options.range);
  if (!options.bits) return {};
  if (*options.bits < 1 || *options.bits > 64) {
    throw Error(fmt::format("--bits cannot be {}. Give a width from 1 to 64.", *options.bits));
  }
  return Domain::of_bits(*options.bits);
}

Int128 parse_seed_number(const std::string& text) {
  if (const auto seed = parse_bound(text)) return *seed;
  throw Error(fmt::format("--seed cannot be '{}'. Give a whole number of up to 64 bits.", text));
}

}  // namespace rngaudit::engines
