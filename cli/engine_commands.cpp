#include "cli/command.hpp"

namespace rngaudit::cli {

Command generate_command();

std::vector<Command> engine_commands() { return {generate_command()}; }

}  // namespace rngaudit::cli
