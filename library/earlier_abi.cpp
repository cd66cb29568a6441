// The functions that programs linked against 0.1.0 and 0.2.0 call. No header declares them any
// more. Such a program's TestOptions ends early, so it may not be copied as a whole.

#include "rngaudit/rngaudit.hpp"

namespace rngaudit {
namespace {

// It ends after `column`.
TestOptions from_0_1_0(const TestOptions& old) {
  return {.battery = old.battery,
          .only = old.only,
          .alpha = old.alpha,
          .threads = old.threads,
          .max_bytes = old.max_bytes,
          .max_seconds = old.max_seconds,
          .keep_going = old.keep_going,
          .fail_on = old.fail_on,
          .allow = old.allow,
          .seed = old.seed,
          .format = old.format,
          .bits = old.bits,
          .range = old.range,
          .column = old.column};
}

// It ends after `memory`.
TestOptions from_0_2_0(const TestOptions& old) {
  TestOptions options = from_0_1_0(old);
  options.decimal = old.decimal;
  options.endian = old.endian;
  options.step = old.step;
  options.member = old.member;
  options.cflags = old.cflags;
  options.seed_function = old.seed_function;
  options.stall_seconds = old.stall_seconds;
  options.streams = old.streams;
  options.spacing = old.spacing;
  options.across_seeds = old.across_seeds;
  options.dist = old.dist;
  options.dist_bits = old.dist_bits;
  options.set = old.set;
  options.baseline = old.baseline;
  options.same_stream = old.same_stream;
  options.verbose = old.verbose;
  options.on_progress = old.on_progress;
  options.on_checkpoint = old.on_checkpoint;
  options.cancelled = old.cancelled;
  options.as = old.as;
  options.no_sample = old.no_sample;
  options.memory = old.memory;
  return options;
}

}  // namespace

RNGAUDIT_API TestResult test_values(const FillFunction& fill, std::uint64_t min, std::uint64_t max,
                                    const TestOptions& options) {
  return abi_3::test_values(fill, min, max, from_0_1_0(options));
}

RNGAUDIT_API TestResult test_source(const std::string& source, const TestOptions& options) {
  return abi_3::test_source(source, from_0_1_0(options));
}

namespace abi_2 {

RNGAUDIT_API TestResult test_values(const FillFunction& fill, std::uint64_t min, std::uint64_t max,
                                    const TestOptions& options) {
  return abi_3::test_values(fill, min, max, from_0_2_0(options));
}

RNGAUDIT_API TestResult test_source(const std::string& source, const TestOptions& options) {
  return abi_3::test_source(source, from_0_2_0(options));
}

RNGAUDIT_API TestResult test_variates(const VariateFillFunction& fill, const TestOptions& options) {
  return abi_3::test_variates(fill, from_0_2_0(options));
}

}  // namespace abi_2
}  // namespace rngaudit
