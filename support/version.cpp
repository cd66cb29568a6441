#include "support/version.hpp"

namespace rngaudit::inline support {

std::string_view version() { return RNGAUDIT_VERSION; }

}  // namespace rngaudit::inline support
