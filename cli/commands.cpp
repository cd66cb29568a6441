#include "cli/command.hpp"

namespace rngaudit::cli {

std::vector<Command> result_commands();
std::vector<Command> engine_commands();

std::vector<Command> commands() {
  std::vector<Command> all = result_commands();
  for (Command& command : engine_commands()) all.push_back(std::move(command));
  return all;
}

}  // namespace rngaudit::cli
