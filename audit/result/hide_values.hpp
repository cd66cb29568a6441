#pragma once

#include <string>
#include <string_view>

#include "battery/result.hpp"

namespace rngaudit::audit {

// For --no-sample: takes the values out of the notes and the message. The judge saw to the rest.
void hide_values(battery::RunResult& result);

// A message about an input quotes a value only after naming its place, as in "line 5: ".
bool may_quote_value(std::string_view message);

// Such a message up to that place, and how to see the rest.
std::string without_values(std::string_view message);

}  // namespace rngaudit::audit
