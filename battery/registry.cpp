#include "battery/registry.hpp"

#include <algorithm>

namespace rngaudit {
namespace {

std::vector<CheckType> all_check_types() {
  std::vector<CheckType> types = {};
  return types;
}

}  // namespace

const std::vector<CheckType>& check_types() {
  static const std::vector<CheckType> types = all_check_types();
  return types;
}

const CheckType* find_check_type(std::string_view name) {
  const auto found = std::ranges::find(check_types(), name, &CheckType::name);
  return found == check_types().end() ? nullptr : &*found;
}

}  // namespace rngaudit
