#include "support/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <optional>

#include "support/error.hpp"

namespace rngaudit::inline support {
namespace {

struct Quantity {
  long double number = 0;  // Wide enough to hold every 64-bit size exactly.
  std::string unit;        // In lower case.
};

std::optional<Quantity> split_quantity(std::string_view text) {
  Quantity quantity;
  const char* const end = text.data() + text.size();
  const auto [rest, error] = std::from_chars(text.data(), end, quantity.number);
  if (error != std::errc() || !std::isfinite(quantity.number) || quantity.number <= 0) return {};
  for (const char letter : std::string_view(rest, end)) {
    if (letter == ' ') continue;
    quantity.unit += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return quantity;
}

std::optional<long double> size_in_bytes(const Quantity& quantity) {
  const std::string& unit = quantity.unit;
  if (unit.empty() || unit == "b") return quantity.number;
  if (unit.starts_with('^')) {
    const auto exponent = split_quantity(std::string_view(unit).substr(1));
    if (!exponent || !exponent->unit.empty()) return {};
    return std::pow(quantity.number, exponent->number);
  }
  const std::size_t prefix = std::string_view("kmgtpe").find(unit[0]);
  const std::string suffix = unit.substr(1);
  if (prefix == std::string_view::npos || !(suffix.empty() || suffix == "b" || suffix == "ib")) {
    return {};
  }
  return std::ldexp(quantity.number, 10 * static_cast<int>(prefix + 1));
}

}  // namespace

std::uint64_t parse_size(std::string_view text, std::string_view what) {
  const auto quantity = split_quantity(text);
  const auto bytes = quantity ? size_in_bytes(*quantity) : std::nullopt;
  if (!bytes || *bytes < 1 || *bytes >= 0x1p64L) {
    throw Error(fmt::format(
        "{}: '{}' is not a size. Write a positive number of bytes below 2^64, such as 4096, 64K, "
        "256M or 4G.",
        what, text));
  }
  return static_cast<std::uint64_t>(*bytes);
}

double parse_seconds(std::string_view text, std::string_view what) {
  constexpr std::array<std::pair<std::string_view, double>, 7> kUnits = {
      {{"", 1}, {"ms", 1e-3}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}}};
  if (const auto quantity = split_quantity(text)) {
    for (const auto& [unit, seconds] : kUnits) {
      if (quantity->unit == unit) return static_cast<double>(quantity->number) * seconds;
    }
  }
  throw Error(fmt::format(
      "{}: '{}' is not a duration. Write a positive time, such as 500ms, 30s, 5m or 2h.", what,
      text));
}

std::string format_size(std::uint64_t bytes) {
  constexpr std::array kUnits = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  auto amount = static_cast<double>(bytes);
  std::size_t unit = 0;
  for (; amount >= 1024; ++unit) amount /= 1024;
  return fmt::format("{:.{}g} {}", amount, amount >= 999.5 ? 4 : 3, kUnits[unit]);
}

std::string format_count(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

}  // namespace rngaudit::inline support
