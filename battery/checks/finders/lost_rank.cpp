#include "battery/checks/finders/lost_rank.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>

#include "battery/checks/findings.hpp"

namespace rngaudit::battery {

// All rows must be orthogonal to some subspace of `lost` dimensions. There are under
// 4 * 2^(lost * (columns - lost)) of those, and each row is with a chance of 2^-lost.
double log_chance_of_lost_rank(double lost) {
  return (2 - lost * (lost + kSpareRows)) * std::numbers::ln2;
}

Text dependency_text(const BitField& field, const std::vector<std::size_t>& places) {
  const std::size_t start = places.front() / field.width * field.width;
  if (places.size() > 6) {
    return say("{} is always the xor of {} bits before it, from {} on",
               field.bit_text(places.back() - start), disclosed(places.size() - 1),
               field.bit_text(places.front() - start));
  }
  std::vector<Text> terms;
  terms.reserve(places.size());
  for (const std::size_t place : places) terms.push_back(field.bit_text(place - start));
  return join_text(terms, " xor ") + Text(" is always 0").or_else(" never changes");
}

}  // namespace rngaudit::battery
