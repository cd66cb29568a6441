#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rngaudit::inline support {

// The number whose logarithm this is, also far below the range of a double.
std::string format_power_of_ten(double exponent);

// "1 test", "3 tests".
std::string count_of(std::size_t count, std::string_view noun);

// "a", "a and b", "a, b and c".
std::string join_words(const std::vector<std::string>& words);

}  // namespace rngaudit::inline support
