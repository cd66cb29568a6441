#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rngaudit::inline support {

// "Did you mean 'x'?" for the name nearest to `typed`, or "" when there are no names.
std::string suggest_nearest(std::string_view typed, const std::vector<std::string>& names);

}  // namespace rngaudit::inline support
