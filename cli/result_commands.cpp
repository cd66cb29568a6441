#include "cli/command.hpp"

namespace rngaudit::cli {

Command test_command();
Command compare_command();
Command diff_command();
Command report_command();

std::vector<Command> result_commands() {
  return {test_command(), compare_command(), diff_command(), report_command()};
}

}  // namespace rngaudit::cli
