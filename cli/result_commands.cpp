#include "cli/command.hpp"

namespace rngaudit::cli {

std::vector<Command> result_commands() { return {}; }

}  // namespace rngaudit::cli
