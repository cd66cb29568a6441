#include "audit/findings/places.hpp"

#include <fmt/format.h>

#include "support/units.hpp"

namespace rngaudit::audit {
namespace {

std::string span_phrase(std::string_view noun, std::uint64_t first, std::uint64_t last) {
  if (first == last) return fmt::format("{} {}", noun, format_count(first));
  return fmt::format("{}s {} to {}", noun, format_count(first), format_count(last));
}

}  // namespace

std::string place_phrase(const battery::StatisticResult& statistic) {
  using Unit = engines::InputPlace::Unit;
  if (!statistic.where) return "";
  const std::string values = span_phrase("value", statistic.where->first, statistic.where->last);
  if (!statistic.where_in_input) return values + " (counted from 0)";
  const engines::InputPlace& place = *statistic.where_in_input;
  const std::string_view about = place.is_exact ? "" : "about ";
  if (place.unit == Unit::kLine) {
    return fmt::format("{} (counted from 0), {}{}", values, about,
                       span_phrase("line", place.first, place.last));
  }
  return fmt::format("{}, {}{}{} (counted from 0)", values, about,
                     span_phrase("byte", place.first, place.last),
                     place.unit == Unit::kDecompressedByte ? " after decompression" : "");
}

std::string placed_finding(const battery::StatisticResult& statistic) {
  if (!statistic.where) return statistic.finding;
  return fmt::format("{}: at {}", statistic.finding, place_phrase(statistic));
}

}  // namespace rngaudit::audit
