#include "cli/command.hpp"
#include "cli/manual.hpp"

namespace rngaudit::cli {

std::vector<Command> result_commands();
std::vector<Command> engine_commands();

std::vector<Command> commands() {
  std::vector<Command> all = result_commands();
  for (Command& command : engine_commands()) all.push_back(std::move(command));
  all.push_back(manual_command());
  return all;
}

}  // namespace rngaudit::cli
