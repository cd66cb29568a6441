#pragma once

#include <string_view>

namespace rngaudit::inline support {

// Whether `text` holds a run of letters and digits that is spelt as keys and tokens are, and as
// words, names and numbers are not. Such text is not quoted, even if nobody asked to hide values.
bool holds_a_key(std::string_view text);

}  // namespace rngaudit::inline support
