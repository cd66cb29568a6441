#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <functional>

namespace rngaudit::testing {

// Calls `body` on each instruction set that the machine has, the portable one last.
inline void on_every_vector_path(const std::function<void()>& body) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace rngaudit::testing
