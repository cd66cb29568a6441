#include "engines/declared_domain.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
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

// Reads a bound as above, "0.25", "1e-3", or one of those divided by another.
std::optional<double> parse_real_bound(std::string_view text) {
  const auto parse_term = [](std::string_view term) {
    if (const auto whole = parse_bound(term)) return static_cast<double>(*whole);
    double value = std::nan("");
    const char* const end = term.data() + term.size();
    return std::from_chars(term.data(), end, value).ptr == end ? value : std::nan("");
  };
  const std::size_t slash = text.find('/');
  const double value = parse_term(text.substr(0, slash)) /
                       (slash == text.npos ? 1 : parse_term(text.substr(slash + 1)));
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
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

bool declares_reals(const SourceOptions& options) {
  const auto is_real = [](std::string_view text) {
    return !parse_bound(text) && parse_real_bound(text);
  };
  if (options.step && is_real(*options.step)) return true;
  const std::string range = options.range.value_or("");
  const std::size_t dots = range.find("..");
  return dots != range.npos && (is_real(range.substr(0, dots)) || is_real(range.substr(dots + 2)));
}

RealRange declared_real_range(const SourceOptions& options) {
  if (!options.range) return {};
  if (options.bits) declared_domain(options);  // It refuses the two together.
  const std::string_view text = *options.range;
  const std::size_t dots = text.find("..");
  const auto low = parse_real_bound(text.substr(0, dots));
  const auto high = dots == text.npos ? std::nullopt : parse_real_bound(text.substr(dots + 2));
  if (!low || !high || !(*high - *low > 1e-200)) {
    throw Error(fmt::format(
        "--range cannot be '{}'. Give two numbers, the least value first, such as -0.5..0.5.",
        text));
  }
  if (std::max(-*low, *high) > 0x1p53) {
    throw Error("--range cannot reach beyond 2^53 for reals, which are read as doubles.");
  }
  return {*low, *high};
}

std::optional<double> declared_step(const SourceOptions& options) {
  if (!options.step) return {};
  const auto step = parse_real_bound(*options.step);
  if (!step || *step <= 0 || *step > 0x1p53) {
    throw Error(fmt::format(
        "--step cannot be '{}'. Give a number above 0 and up to 2^53, such as 2, 0.01 or 1/255.",
        *options.step));
  }
  return step;
}

Int128 parse_seed_number(const std::string& text) {
  if (const auto seed = parse_bound(text)) return *seed;
  throw Error(fmt::format("--seed cannot be '{}'. Give a whole number of up to 64 bits.", text));
}

}  // namespace rngaudit::engines
