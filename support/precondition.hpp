#pragma once

#include <stdexcept>
#include <string>

namespace rngaudit::inline support {

// An assertion that release builds keep, since an error is better than a wrong p-value. `rule` says
// what the caller has to ensure. Write `holds` so that a NaN makes it false.
inline void precondition(bool holds, const char* rule) {
  if (holds) return;
  throw std::logic_error(std::string(rule) + ". This is a bug: please report it.");
}

}  // namespace rngaudit::inline support
