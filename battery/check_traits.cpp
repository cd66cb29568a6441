#include "battery/check_traits.hpp"

#include "battery/config/registry.hpp"

namespace rngaudit {

CheckTraits traits_of(std::string_view test) {
  const CheckType* type = find_check_type(test);
  return type == nullptr ? CheckTraits() : type->traits;
}

}  // namespace rngaudit
