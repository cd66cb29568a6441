#include "cli/source_flags.hpp"

#include <fmt/format.h>

#include "input/request/format.hpp"
#include "support/units.hpp"

namespace rngaudit::cli {

std::vector<Flag> source_flags() {
  return {{"--seed", "N", "The generator's seed"},
          {"--bits", "N", "Each value holds N bits"},
          {"--range", "LO..HI", "Each value is an integer from LO to HI, or a real between them"},
          {"--format", "F",
           fmt::format("The input's format (default: detected): {}; or raw8, raw16, raw32, raw64",
                       fmt::join(kFormatNames, ", "))},
          {"--column", "NAME|N|all", "The column of a table, counted from 1, or the key in JSON"},
          {"--decimal", "point|comma", "The decimal mark in text (default: detected)"},
          {"--cflags", "FLAGS", "Flags for compiling a C or C++ file, such as --cflags='-Iinclude'",
           "", true},
          {"--seed-function", "NAME", "The function that seeds a C or C++ function"},
          {"--stall-time", "TIME", "How long a generator may be silent (default: 20s)"}};
}

SourceOptions source_options(const Invocation& invocation) {
  SourceOptions options;
  options.seed = invocation.value("--seed");
  if (const auto bits = invocation.integer("--bits", 1, 64)) options.bits = static_cast<int>(*bits);
  options.range = invocation.value("--range");
  options.cancelled = invocation.interrupted;
  options.format = invocation.value("--format");
  options.column = invocation.value("--column");
  options.decimal = invocation.value("--decimal");
  if (invocation.has("--cflags")) options.compiler_flags = invocation.flags.at("--cflags");
  options.seed_function = invocation.value("--seed-function");
  if (const auto time = invocation.value("--stall-time")) {
    options.stall_seconds = parse_seconds(*time, "--stall-time");
  }
  if (const auto time = invocation.value("--max-time")) {
    options.max_seconds = parse_seconds(*time, "--max-time");
  }
  return options;
}

}  // namespace rngaudit::cli
