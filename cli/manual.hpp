#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace rngaudit::cli {

// rngaudit(1), in roff.
std::string manual_page(const std::vector<Command>& all);

std::string bash_completion(const std::vector<Command>& all);
std::string zsh_completion(const std::vector<Command>& all);

// Prints one of the three. The build installs them from it.
Command manual_command();

}  // namespace rngaudit::cli
