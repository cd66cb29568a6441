#include "support/phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/units.hpp"

namespace rngaudit::inline support {

std::string format_power_of_ten(double exponent) {
  exponent = std::min(exponent, 0.0);
  if (exponent >= -3) return fmt::format("{:.2g}", std::pow(10, exponent));
  if (exponent < -1e15) return "0";
  double whole = std::floor(exponent);
  if (exponent < -1000) return fmt::format("1e{:.0f}", std::round(exponent));
  double mantissa = std::pow(10, exponent - whole);
  if (mantissa >= 9.95) {
    mantissa = 1;
    ++whole;
  }
  return fmt::format("{:.1f}e{:.0f}", mantissa, whole);
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", format_count(count), noun, count == 1 ? "" : "s");
}

std::string join_words(const std::vector<std::string>& words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    text += (i == 0 ? "" : i + 1 == words.size() ? " and " : ", ") + words[i];
  }
  return text;
}

}  // namespace rngaudit::inline support
