#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rngaudit::audit {

// A SOURCE as the user wrote it, taken apart. Parsing touches no file and never fails: text that is
// nothing else is the path of a file, and opening it says what is wrong.
struct SourceSpec {
  enum class Kind {
    kEngine,         // pcg32, lcg:a=5,c=3,m=8
    kCode,           // rng.hpp:Engine, rng.c:next, <random>:std::mt19937
    kPlugin,         // plugin:LIBRARY
    kCommand,        // exec:COMMAND
    kFile,           // PATH, file:PATH
    kStandardInput,  // -, stdin8 to stdin64
  };

  // Both are implicit, so that a caller with nothing to ask of a spec can pass its text.
  SourceSpec(std::string typed);
  SourceSpec(const char* typed) : SourceSpec(std::string(typed)) {}

  // Whether its values are decoded from bytes: a file, standard input or a command.
  bool is_input() const;

  // Whether it is a command with {seed}. Of other kinds, only the opened source knows.
  bool is_seeded_command() const;

  // The command, split as a shell would. Throws Error for an open quote or a pipeline.
  std::vector<std::string> command_words() const;

  // Every path that the text may name, standard input included; most need not exist. It errs
  // towards too many, since it keeps reports from overwriting a source. Saved campaigns list these
  // files, so none may be dropped.
  std::vector<std::string> possible_files() const;

  std::string text;
  Kind kind = Kind::kFile;
  std::string path;               // Of a file, a plugin or code.
  std::string symbol;             // The engine or the function in code; empty if none was named.
  std::string command;            // What follows "exec:".
  std::optional<int> word_bytes;  // For stdin8 to stdin64.
};

}  // namespace rngaudit::audit
