#pragma once

#include <string>

#include "audit/regression/diff.hpp"

namespace rngaudit::audit {

// A saved result that a new run is held to.
struct Baseline {
  battery::RunResult result;
  bool same_stream = false;  // Another stream fails too, whatever its quality.

  // The name of its battery. Throws Error unless that is built in.
  std::string builtin_battery() const;

  // Whether every failure of a run like this is sure to be a regression.
  bool makes_any_failure_new(const battery::Battery& battery, double alpha) const;

  Diff judge(const battery::RunResult& run) const {
    return diff_results(result, run, {.same_stream = same_stream});
  }
};

}  // namespace rngaudit::audit
