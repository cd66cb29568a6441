#pragma once

#include <string>

#include "battery/result.hpp"

namespace rngaudit::audit {

// The source, as the subject of a sentence.
std::string subject_of(const battery::RunResult& result);

// The verdict in one sentence; a second says how to test what was left unread.
std::string headline(const battery::RunResult& result);

}  // namespace rngaudit::audit
