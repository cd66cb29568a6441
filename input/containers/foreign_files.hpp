#pragma once

#include <string>
#include <string_view>

namespace rngaudit::input {

// Throws Error, naming the input `name`, if it starts as a well-known kind of file that nothing
// here reads. Its bytes would be tested as they are, and the verdict would be on the packaging.
void refuse_foreign_file(const std::string& name, std::string_view sample);

}  // namespace rngaudit::input
