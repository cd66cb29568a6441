#pragma once

#include <string_view>
#include <vector>

#include "battery/check.hpp"

namespace rngaudit::battery {

// Every kind of check, in the order in which `list tests` shows them.
const std::vector<CheckType>& check_types();

// Null when this release has no such test.
const CheckType* find_check_type(std::string_view name);

// The defaults for a test that this release does not have, as a saved result may name.
CheckTraits traits_of(std::string_view test);

}  // namespace rngaudit::battery
