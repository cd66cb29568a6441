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

Text BitField::text() const {
  if (width == layout.bits) return "the words" + layout.explanation();
  const Text bits = width == 1 ? "bit" : say("{} bits", disclosed(width));
  return say("the {} {} of the words{}", offset == 0 ? "low" : "high", bits, layout.explanation());
}

Text BitField::bit_text(std::size_t place) const {
  return layout.bit_text(offset + static_cast<int>(place % width),
                         static_cast<std::int64_t>(place / width));
}

}  // namespace rngaudit::battery
