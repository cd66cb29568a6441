#pragma once

#include <cstdint>
#include <string>

#include "battery/result.hpp"

namespace rngaudit::audit {

// Whether two runs read the same values. It says nothing of their quality.
struct StreamChange {
  enum class State { kSame, kChanged, kUnknown };

  State state = State::kUnknown;
  std::uint64_t same_values = 0;  // So many values at the start are known to be equal.
  std::uint64_t differs_by = 0;   // When changed: one of the values up to this one differs.
  bool reseeded = false;          // The runs name different seeds.
  std::string summary;            // All of this, as a sentence.
};

StreamChange compare_streams(const battery::RunResult& baseline, const battery::RunResult& current);

}  // namespace rngaudit::audit
