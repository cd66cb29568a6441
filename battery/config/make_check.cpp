#include "battery/config/make_check.hpp"

#include "battery/checks/testu01/bit_blocks.hpp"
#include "battery/config/registry.hpp"

namespace rngaudit::battery {

std::unique_ptr<Check> make_configured_check(const CheckConfig& config,
                                             const engines::Domain& domain,
                                             const Parameters& parameters) {
  const CheckType& type = *find_check_type(config.test);
  if (config.block_bits == 0) return type.make(domain, parameters);
  return testu01::in_bit_blocks(type, domain, parameters, config.block_bits);
}

// When the width of the blocks of bits changes, TestU01 drops what is left of the last group.
std::size_t values_skipped_after(const CheckConfig& config, const CheckConfig* next,
                                 std::uint64_t position) {
  const int width = config.block_bits;
  if (width == 0 || (next != nullptr && next->block_bits == width)) return 0;
  return (0 - position) % testu01::words_in_group(width);
}

}  // namespace rngaudit::battery
