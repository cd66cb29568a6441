#pragma once

#include <functional>
#include <string>
#include <vector>

#include "audit/flags.hpp"
#include "battery/result.hpp"
#include "engines/source.hpp"

namespace rngaudit::cli {

enum ExitCode { kExitPass = 0, kExitFail = 1, kExitError = 2, kExitIncomplete = 3 };

ExitCode exit_code(battery::Verdict verdict);

struct Operands {
  std::string name;  // One word, such as "SOURCE": CLI11 allows no colon. Empty if there are none.
  std::string help;
  int least = 1;
  int most = 1;  // -1 for any number.
};

// What the user typed, not yet interpreted.
struct Invocation : audit::GivenFlags {
  std::vector<std::string> words;  // The whole command line, starting with "rngaudit".
  std::vector<std::string> operands;
  engines::Cancelled interrupted;  // True after SIGINT or SIGTERM.
};

// Commands are data, so that one file includes the parser, and the help, the manual page and the
// shell completions cannot disagree.
struct Command {
  std::string name;
  std::string summary;
  Operands operands;
  std::vector<audit::Flag> flags;
  std::function<ExitCode(const Invocation&)> run;  // Throws Error, which main prints.
};

// Every command, in the order of the help.
std::vector<Command> commands();

}  // namespace rngaudit::cli
