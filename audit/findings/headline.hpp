#pragma once

#include <string>

#include "battery/result.hpp"

namespace rngaudit {

// The source, as the subject of a sentence.
std::string subject_of(const RunResult& result);

// The verdict in one sentence.
std::string headline(const RunResult& result);

}  // namespace rngaudit
