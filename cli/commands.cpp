#include "cli/command.hpp"

namespace rngaudit::cli {

std::vector<Command> commands() { return {}; }

}  // namespace rngaudit::cli
