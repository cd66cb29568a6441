#include "cli/command.hpp"

namespace rngaudit::cli {

std::vector<Command> engine_commands() { return {}; }

}  // namespace rngaudit::cli
