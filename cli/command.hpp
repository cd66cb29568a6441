#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engines/source.hpp"

namespace rngaudit::cli {

enum ExitCode { kExitPass = 0, kExitFail = 1, kExitError = 2, kExitIncomplete = 3 };

// Commands are data, so that one file includes the parser, and the help, the manual page and the
// shell completions cannot disagree.
struct Flag {
  std::string name;        // "--battery"
  std::string value_name;  // "NAME"; empty for a switch.
  std::string help;
  std::string short_name;  // "-b"; may be empty.
  bool repeatable = false;
};

struct Operands {
  std::string name;  // "SOURCE"; empty when the command takes none.
  std::string help;
  int least = 1;
  int most = 1;  // -1 for any number.
};

// What the user typed, not yet interpreted.
struct Invocation {
  std::vector<std::string> words;  // The whole command line, starting with "rngaudit".
  std::vector<std::string> operands;
  std::map<std::string, std::vector<std::string>> flags;  // By long name; only those given.
  Cancelled interrupted;                                  // True after SIGINT or SIGTERM.

  bool has(const std::string& flag) const { return flags.contains(flag); }
  std::optional<std::string> value(const std::string& flag) const;
  // Every value of a repeatable flag, split at commas.
  std::vector<std::string> list(const std::string& flag) const;
  // These two throw Error for anything but a number in least..most.
  std::optional<std::int64_t> integer(const std::string& flag, std::int64_t least,
                                      std::int64_t most) const;
  std::optional<double> real(const std::string& flag, double least, double most) const;
};

struct Command {
  std::string name;
  std::string summary;
  Operands operands;
  std::vector<Flag> flags;
  std::function<ExitCode(const Invocation&)> run;  // Throws Error, which main prints.
};

// Every command, in the order of the help.
std::vector<Command> commands();

// Several groups of flags as one list.
std::vector<Flag> join_flags(std::initializer_list<std::vector<Flag>> groups);

}  // namespace rngaudit::cli
