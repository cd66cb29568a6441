#pragma once

#include "audit/source/open_source.hpp"
#include "cli/command.hpp"

namespace rngaudit::cli {

// The flags that say how to open a SOURCE, shared by every command that takes one.
std::vector<Flag> source_flags();
SourceOptions source_options(const Invocation& invocation);

}  // namespace rngaudit::cli
