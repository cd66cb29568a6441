#include "cli/command.hpp"

namespace rngaudit::cli {

Command analyze_command();
Command generate_command();

std::vector<Command> engine_commands() { return {analyze_command(), generate_command()}; }

}  // namespace rngaudit::cli
