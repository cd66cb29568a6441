#pragma once

#include <string_view>

namespace rngaudit::inline support {

// The release, such as "0.1.0".
std::string_view version();

}  // namespace rngaudit::inline support
