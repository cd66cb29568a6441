#include "battery/views/fraction.hpp"

#include <algorithm>
#include <array>

namespace rngaudit::battery {

void to_fractions(const engines::Domain& domain, std::span<const std::uint64_t> values,
                  std::span<std::uint32_t> fractions) {
  if (domain.is_power_of_two()) {
    const int shift = 64 - domain.bits();
    std::ranges::transform(values, fractions.begin(), [shift](std::uint64_t value) {
      return static_cast<std::uint32_t>(value << shift >> 32);
    });
    return;
  }
  if (std::array<std::uint32_t, 256> table; domain.max < table.size()) {
    for (std::uint64_t value = 0; value <= domain.max; ++value)
      table[value] = static_cast<std::uint32_t>((value << 32) / (domain.max + 1));
    std::ranges::transform(values, fractions.begin(),
                           [&](std::uint64_t value) { return table[value]; });
    return;
  }
  // A reciprocal that is rounded down gives the quotient or one less, and the remainder tells
  // which.
  const std::uint64_t size = domain.max + 1;
  const Uint128 reciprocal = ~Uint128{0} / size;
  std::ranges::transform(values, fractions.begin(), [=](std::uint64_t value) {
    const auto estimate = static_cast<std::uint64_t>(value * reciprocal >> 96);
    const Uint128 remainder = (Uint128{value} << 32) - Uint128{estimate} * size;
    return static_cast<std::uint32_t>(estimate + (remainder >= size ? 1 : 0));
  });
}

Uint128 first_value_in_cell(const engines::Domain& domain, int bits, std::uint64_t cell) {
  return (domain.size() * cell + (Uint128{1} << bits) - 1) >> bits;
}

std::vector<double> cell_probabilities(const engines::Domain& domain, int bits) {
  std::vector<double> probabilities(std::size_t{1} << bits);
  const auto size = static_cast<double>(domain.size());
  for (std::size_t cell = 0; cell < probabilities.size(); ++cell) {
    const Uint128 width =
        first_value_in_cell(domain, bits, cell + 1) - first_value_in_cell(domain, bits, cell);
    probabilities[cell] = static_cast<double>(width) / size;
  }
  return probabilities;
}

double to_real(const engines::Domain& domain, std::uint64_t value) {
  return std::min(static_cast<double>(value) / static_cast<double>(domain.size()), 1 - 0x1p-53);
}

}  // namespace rngaudit::battery
