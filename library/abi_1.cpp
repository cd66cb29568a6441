// The functions that programs linked against release 0.1.0 call. No header declares them any more.

#include "rngaudit/rngaudit.hpp"

namespace rngaudit {
namespace {

// Such a program's TestOptions ends after `column`, so no later member may be read, and it may not
// be copied as a whole.
TestOptions with_later_defaults(const TestOptions& first) {
  return {.battery = first.battery,
          .only = first.only,
          .alpha = first.alpha,
          .threads = first.threads,
          .max_bytes = first.max_bytes,
          .max_seconds = first.max_seconds,
          .keep_going = first.keep_going,
          .fail_on = first.fail_on,
          .allow = first.allow,
          .seed = first.seed,
          .format = first.format,
          .bits = first.bits,
          .range = first.range,
          .column = first.column};
}

}  // namespace

RNGAUDIT_API TestResult test_values(const FillFunction& fill, std::uint64_t min, std::uint64_t max,
                                    const TestOptions& options) {
  return abi_2::test_values(fill, min, max, with_later_defaults(options));
}

RNGAUDIT_API TestResult test_source(const std::string& source, const TestOptions& options) {
  return abi_2::test_source(source, with_later_defaults(options));
}

}  // namespace rngaudit
