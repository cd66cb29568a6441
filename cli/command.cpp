#include "cli/command.hpp"

namespace rngaudit::cli {

ExitCode exit_code(Verdict verdict) {
  switch (verdict) {
    case Verdict::kPass:
    case Verdict::kSuspect:
      return kExitPass;
    case Verdict::kFail:
      return kExitFail;
    case Verdict::kIncomplete:
      return kExitIncomplete;
    case Verdict::kError:
      break;
  }
  return kExitError;
}

}  // namespace rngaudit::cli
