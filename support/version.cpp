#include "support/version.hpp"

namespace rngaudit {

std::string_view version() { return RNGAUDIT_VERSION; }

}  // namespace rngaudit
