#include "cli/command.hpp"

namespace rngaudit::cli {

ExitCode exit_code(battery::Verdict verdict) {
  switch (verdict) {
    case battery::Verdict::kPass:
    case battery::Verdict::kSuspect:
      return kExitPass;
    case battery::Verdict::kFail:
      return kExitFail;
    case battery::Verdict::kIncomplete:
      return kExitIncomplete;
    case battery::Verdict::kError:
      break;
  }
  return kExitError;
}

}  // namespace rngaudit::cli
