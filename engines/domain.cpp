#include "engines/domain.hpp"

#include <fmt/format.h>

namespace rngaudit::engines {

std::string describe(const Domain& domain) {
  if (domain.kind == Domain::Kind::kBits) {
    return domain.max == 1 ? "single bits" : fmt::format("{}-bit words", domain.bits());
  }
  if (domain.kind == Domain::Kind::kRange) {
    return fmt::format("integers {}..{}", domain.low, domain.low + domain.max);
  }
  return domain.is_power_of_two() ? fmt::format("reals in [0, 1), in steps of 2^-{}", domain.bits())
                                  : fmt::format("reals in [0, 1), in steps of 1/{}", domain.size());
}

}  // namespace rngaudit::engines
