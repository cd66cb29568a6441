#include "cli/command.hpp"

namespace rngaudit::cli {

Command test_command();

std::vector<Command> result_commands() { return {test_command()}; }

}  // namespace rngaudit::cli
