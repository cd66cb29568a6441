#pragma once

#include <string>

#include "battery/result.hpp"

// What a run read, in the words that every report uses.
namespace rngaudit::audit {

// Whether the run left a part of a file or a pipe unread, or may have. A generator has no end.
bool leaves_input_unread(const battery::RunResult& result);

// "64 MiB", "the first 256 MiB of 2 GiB", or "the first 256 MiB (more may follow)".
std::string tested_extent(const battery::RunResult& result);

// A sentence on how to test the rest, or on why no flag would; empty when there is nothing to do.
std::string advice_on_unread(const battery::RunResult& result);

// A sentence on how much of the tested values the tests read; empty if none ran.
std::string reading_summary(const battery::RunResult& result);

}  // namespace rngaudit::audit
