#include "cli/source_flags.hpp"

namespace rngaudit::cli {

std::vector<Flag> source_flags() {
  return {{"--seed", "N", "The generator's seed"},
          {"--bits", "N", "Each word holds N bits"},
          {"--range", "LO..HI", "Each value is an integer from LO to HI"}};
}

SourceOptions source_options(const Invocation& invocation) {
  SourceOptions options;
  options.seed = invocation.value("--seed");
  if (const auto bits = invocation.integer("--bits", 1, 64)) options.bits = static_cast<int>(*bits);
  options.range = invocation.value("--range");
  options.cancelled = invocation.interrupted;
  return options;
}

}  // namespace rngaudit::cli
