#include "battery/checks/bit_field.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rngaudit::battery {

BitField::BitField(const engines::Domain& domain, const Parameters& parameters)
    : layout(domain), width(layout.bits) {
  const std::string& field = parameters.text("field");
  if (field != "all") width = std::min(width, parameters.small_integer("field_bits"));
  if (field == "high") offset = layout.bits - width;
}

std::vector<ParameterSpec> BitField::with_parameters(std::vector<ParameterSpec> others) {
  others.insert(others.begin(),
                {{"field", "all", "The bits of each word to read", 0, 0, {"all", "low", "high"}},
                 {"field_bits", 8, "How many low or high bits", 1, 64}});
  return others;
}

std::string BitField::text() const {
  if (width == layout.bits) return "the words" + layout.explanation();
  const std::string bits = width == 1 ? "bit" : fmt::format("{} bits", width);
  return fmt::format("the {} {} of the words{}", offset == 0 ? "low" : "high", bits,
                     layout.explanation());
}

std::string BitField::bit_text(std::size_t place) const {
  const std::size_t word = place / width;
  return fmt::format("bit {} of x[n{}]", offset + place % width,
                     word == 0 ? "" : fmt::format("+{}", word));
}

}  // namespace rngaudit::battery
