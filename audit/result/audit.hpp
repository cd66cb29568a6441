#pragma once

#include <optional>

#include "audit/regression/diff.hpp"
#include "audit/result/speed.hpp"
#include "battery/result.hpp"

namespace rngaudit::audit {

// All that a result file holds, and so all that its reports are made from.
struct Audit {
  battery::RunResult result;
  std::optional<Speed> speed;
  std::optional<Diff> diff;  // Against a baseline.

  // What the exit code follows: with a baseline, only a regression fails.
  battery::Verdict verdict() const { return diff ? diff->verdict : result.verdict; }
};

}  // namespace rngaudit::audit
